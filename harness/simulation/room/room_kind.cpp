#include "harness/simulation/room/room_kind.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "firmware/base/time.h"
#include "harness/base/errors.h"
#include "harness/base/log.h"
#include "harness/base/random.h"
#include "harness/base/text.h"
#include "harness/simulation/room/crowd.h"
#include "harness/simulation/room/recordings.h"

namespace tactus {
namespace {

constexpr double kPartyCrowdDb = -5;
constexpr double kWidestNoiseLevelDb = 60;

// The board's microphone gives -26 dBFS at 94 dB SPL, so typical music is 80 dB SPL in the living room, 90 at the
// party and 100 in the club.
std::vector<RoomKind> BuiltInRooms() {
  return {
      {"none", 0, 0, 0, 0, 0, 0, 0},
      {"studio", -22, 50, 0, 1, 0.2, -15, -88},
      {"living", -25, 100, 3, 1.5, 0.45, -5, -75},
      {"party", -17, 70, 2, 4, 0.7, -1, -65},
      {"club", -7, 40, 1, 6, 1.2, -1, -38},
  };
}

RoomKind BuiltInRoom(std::string_view name) {
  std::vector<std::string> names;
  for (RoomKind& room : BuiltInRooms()) {
    names.emplace_back(room.name);
    if (room.name != Lowercase(name)) continue;
    if (room.name == "party") {
      static const auto kCrowd = MakeLoop(SynthesiseCrowd(room));
      room.ambience.push_back({{kCrowd}, kPartyCrowdDb});
    }
    return room;
  }
  std::error_code unreadable;
  throw InputError(
      fmt::format("--room is one of {}, or an audio file of an impulse response, not '{}'.{}", Join(names, ", "), name,
                  std::filesystem::is_directory(name, unreadable) ? fmt::format(" For that folder, write ./{}", name)
                                                                  : DidYouMean(name, names)));
}

// As many as fit in memory. One bad file does not spoil a folder.
template <typename Read>
SoundChoice ReadSome(std::vector<std::filesystem::path> paths, Read read) {
  constexpr size_t kMostSamples = 30 * 60 * fw::kSampleRateHz;
  const auto is_part = [](const auto& path) { return RoleOfRecording(path) != RecordingRole::kWhole; };
  if (!std::ranges::all_of(paths, is_part)) std::erase_if(paths, is_part);
  Random(1).Shuffle(paths);
  SoundChoice sounds;
  for (size_t next = 0, samples = 0; next < paths.size() && samples < kMostSamples; ++next) {
    try {
      samples += sounds.emplace_back(read(paths[next]))->size();
    } catch (const InputError& error) {
      if (sounds.empty() && next + 1 == paths.size()) throw;
      LogWarning(fmt::format("left out {}", error.what()));
    }
  }
  return sounds;
}

RoomKind MeasuredRoom(std::string_view path) {
  RoomKind room = BuiltInRoom("living");
  room.name = "measured";
  room.responses = ReadSome(ListRecordings(path, "--room"), ReadImpulseResponse);
  return room;
}

}  // namespace

bool IsRoomFile(std::string_view room) { return room.find_first_of("./") != std::string_view::npos; }

RoomKind FindRoom(std::string_view room, const std::string& noise_file, std::optional<double> noise_level_db) {
  if (noise_level_db && noise_file.empty()) throw InputError("--noise-level needs a recording: give --noise FILE too");
  const double level_db = noise_level_db.value_or(kUsualNoiseLevelDb);
  if (noise_file.starts_with("replay:")) {
    throw InputError(
        fmt::format("--noise {}: only learn takes a capture; 'harness captures sound' makes a file of it", noise_file));
  }
  if (!(std::abs(level_db) <= kWidestNoiseLevelDb)) {
    throw InputError(fmt::format("--noise-level is in dB against the music, from -{0} to {0}, not {1}",
                                 kWidestNoiseLevelDb, level_db));
  }
  RoomKind kind = IsRoomFile(room) ? MeasuredRoom(room) : BuiltInRoom(room);
  if (!noise_file.empty())
    kind.ambience.push_back({ReadSome(ListRecordings(noise_file, "--noise"), ReadNoise), level_db});
  return kind;
}

std::string DescribeRoom(std::string_view room, const std::string& noise_file, std::optional<double> noise_level_db) {
  const auto name_of = [](const std::filesystem::path& path) {
    return Printable((path.has_filename() ? path : path.parent_path()).filename().string());
  };
  if (noise_file.empty()) return name_of(room);
  return fmt::format("{}, with {} at {:g} dB", name_of(room), name_of(noise_file),
                     noise_level_db.value_or(kUsualNoiseLevelDb));
}

}  // namespace tactus
