#include "harness/run/learn/venue.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>
#include <utility>

#include "harness/base/errors.h"
#include "harness/base/text.h"
#include "harness/device/link/virtual_port.h"
#include "harness/library/track_audio.h"
#include "harness/run/replay/captures.h"
#include "harness/run/replay/replay_setup.h"
#include "harness/run/stored_experiment.h"
#include "harness/simulation/room/recordings.h"
#include "harness/simulation/room/room_kind.h"
#include "harness/store/plays.h"

namespace tactus {
namespace {

// These bound the memory.
constexpr size_t kMostUnheardNoises = 24;
constexpr double kLongestUnheardS = 60;
constexpr double kMostListenedS = 1800;
constexpr size_t kMostHeardRooms = 8;
constexpr size_t kMostPlaysOfRoom = 6;
constexpr double kLongestHeardPlayS = 30;

constexpr double kShortestListeningS = 5;
// Below this, the estimate is mostly noise.
constexpr double kLeastExplainedShare = 0.1;

void KeepUnheardEnd(const learn::Sound& noise, GivenVenue& given) {
  const double duration_s = static_cast<double>(noise.size()) / learn::kRateHz;
  const double end_s = std::min(HeldBackShareOf(duration_s) * duration_s, kLongestUnheardS);
  if (end_s > 0 && given.unheard.size() < kMostUnheardNoises)
    given.unheard.emplace_back(noise.end() - static_cast<ptrdiff_t>(learn::SamplesOf(end_s)), noise.end());
}

// Those that `read` takes. One bad file does not spoil a folder.
std::vector<std::filesystem::path> UsableRecordings(const std::string& path, std::string_view flag, GivenVenue& given,
                                                    const std::function<void(const std::filesystem::path&)>& read) {
  std::vector<std::filesystem::path> usable;
  std::vector<std::string> reasons;
  for (const std::filesystem::path& file : ListRecordings(path, flag)) {
    try {
      read(file);
      usable.push_back(file);
    } catch (const InputError& error) {
      reasons.emplace_back(error.what());
    }
  }
  if (usable.empty()) throw InputError(reasons.front());
  if (!reasons.empty()) {
    given.left_out.push_back(fmt::format("Left out {} of that folder{}: {}", Count(reasons.size(), "file"),
                                         reasons.size() > 1 ? ", such as" : "", reasons.front()));
  }
  return usable;
}

std::vector<Take> ValidTakesOf(Database& database, ExperimentId capture) {
  std::vector<Take> takes = LoadTakes(database, capture);
  std::erase_if(takes, [](const Take& take) { return !take.valid(); });
  return takes;
}

std::vector<learn::Sound> ListenedSounds(Database& database, ExperimentId id) {
  const ExperimentId capture = FindReplayableCapture(database, id).id;
  const Setup setup = LoadSetup(database, capture);
  if (!setup.spec.listen_s) {
    throw InputError(
        fmt::format("--noise replay:{0}: music was played in that capture; give it as --ports replay:{0}", id));
  }
  const std::vector<Take> takes = ValidTakesOf(database, capture);
  std::vector<learn::Sound> sounds;
  for (const Take& take : takes) {
    Window window = setup.tracks[take.trial.track].window;
    window.end_s = std::min(window.end_s, window.start_s + kMostListenedS / static_cast<double>(takes.size()));
    if (window.duration_s() >= kShortestListeningS)
      sounds.push_back(*MakeLoop(AudibleSound(LoadSound(database, capture, take), window).samples));
  }
  if (sounds.empty())
    throw InputError(fmt::format("capture {} is too short to learn from: listen for a few minutes", id));
  return sounds;
}

}  // namespace

Track WithFileIn(std::span<const Track> library, Track track) {
  const auto twin = std::ranges::find_if(library, [&](const Track& other) { return other.HasSoundOf(track); });
  if (twin != library.end()) track.audio_path = twin->audio_path;
  return track;
}

ExperimentSpec WithListeningAsNoise(Database& database, ExperimentSpec spec) {
  if (!InfoOf(spec.kind).learns) return spec;
  std::erase_if(spec.rig.ports, [&](const std::string& port) {
    if (!IsReplayPort(port) || !SpecOf(FindExperiment(database, ParseReplayPort(port))).listen_s) return false;
    if (!spec.rig.noise.empty())
      throw InputError(fmt::format("{} is noise, and so is {}: give one", port, spec.rig.noise));
    spec.rig.noise = port;
    return true;
  });
  if (spec.rig.ports.empty()) spec.rig.ports = RigOptions().ports;
  return spec;
}

GivenVenue ReadVenue(Database& database, const RigOptions& rig, const std::stop_token& stop) {
  GivenVenue given;
  if (IsRoomFile(rig.room)) given.venue.responses = UsableRecordings(rig.room, "--room", given, ReadImpulseResponse);
  if (IsReplayPort(rig.noise)) {
    given.venue.listened = ListenedSounds(database, ParseReplayPort(rig.noise));
    for (const learn::Sound& sound : given.venue.listened) KeepUnheardEnd(sound, given);
  } else if (!rig.noise.empty()) {
    given.venue.noises = UsableRecordings(rig.noise, "--noise", given, [&](const std::filesystem::path& file) {
      if (stop.stop_requested()) throw Interrupted();
      if (RoleOfRecording(file) == RecordingRole::kEffect) return void(ReadShortNoise(file));
      const auto noise = ReadNoise(file);
      if (RoleOfRecording(file) != RecordingRole::kVoice) KeepUnheardEnd(*noise, given);
    });
  }
  return given;
}

std::vector<learn::HeardRoom> HearRooms(Database& database, ExperimentId capture, std::span<const Track> judged,
                                        std::span<const Track> library, const std::stop_token& stop) {
  const Setup setup = LoadSetup(database, capture);
  std::map<std::string, std::vector<Take>> takes_of_device;
  for (Take& take : ValidTakesOf(database, capture)) {
    if (std::ranges::count(judged, setup.tracks[take.trial.track].id, &Track::id) == 0)
      takes_of_device[take.device_id].push_back(std::move(take));
  }
  std::vector<learn::HeardRoom> rooms;
  for (const auto& [device, takes] : takes_of_device) {
    std::vector<learn::HeardPlay> plays;
    for (size_t i = 0; i < takes.size() && plays.size() < kMostPlaysOfRoom && rooms.size() < kMostHeardRooms; ++i) {
      if (stop.stop_requested()) throw Interrupted();
      Track track = WithFileIn(library, setup.tracks[takes[i].trial.track]);
      track.window.end_s = std::min(track.window.end_s, track.window.start_s + kLongestHeardPlayS);
      if (!track.audio_path.empty() && !std::filesystem::exists(track.audio_path)) continue;
      plays.push_back({LoadAudio(track, fw::kSampleRateHz).samples,
                       AudibleSound(LoadSound(database, capture, takes[i]), track.window).samples});
    }
    if (plays.empty()) continue;
    learn::HeardRoom room = learn::EstimateRoom(plays);
    if (room.explained >= kLeastExplainedShare) rooms.push_back(std::move(room));
  }
  return rooms;
}

std::string DescribeVenue(const learn::Venue& venue, bool has_capture) {
  std::vector<std::string> rooms;
  if (has_capture) rooms.emplace_back("the room of the capture");
  if (!venue.responses.empty()) rooms.push_back(Count(venue.responses.size(), "measured room"));
  const size_t noises = venue.noises.size() + venue.listened.size();
  return fmt::format("in {}, with {}", rooms.empty() ? "made-up rooms" : Join(rooms, " and "),
                     noises > 0    ? Count(noises, "recording") + " of noise"
                     : has_capture ? "its noise"
                                   : "made-up crowds");
}

}  // namespace tactus
