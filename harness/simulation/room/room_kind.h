#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tactus {

inline constexpr double kTypicalMusicDbfs = -15;  // in its file
inline constexpr double kUsualNoiseLevelDb = -10;

// Sounds at 16 kHz, of which each play has one.
using SoundChoice = std::vector<std::shared_ptr<const std::vector<float>>>;

// Sound that goes round and round, with an RMS of 1.
struct Ambience {
  SoundChoice loops;
  double level_db = 0;  // against typical music in the room
};

// Levels are at a microphone with unity gain, in dB from its full scale.
struct RoomKind {
  std::string_view name;
  double speaker_gain_db;  // of the direct sound at `distance_m`
  double speaker_low_hz;
  double speaker_presence_db;
  double distance_m;
  double reverb_s;   // time to fall by 60 dB
  double reverb_db;  // against the direct sound
  double noise_dbfs;
  std::vector<Ambience> ambience = {};
  // Where there are any, they stand for the speaker's colour and the reverberation. Each begins with the direct sound.
  SoundChoice responses = {};

  // No speaker and no air: the track's samples go straight to the microphone.
  bool is_wire() const { return distance_m == 0; }
};

// Whether --room means measured responses, as opposed to a built-in room or a misspelt one.
bool IsRoomFile(std::string_view room);

// The built-in room of this name, or the impulse response in this file, with the recording `noise_file` mixed in
// unless that is empty. Either may be a folder of them. Throws InputError for an unknown name, a file that will not do,
// or a level out of range.
RoomKind FindRoom(std::string_view room, const std::string& noise_file = "",
                  std::optional<double> noise_level_db = std::nullopt);

// For reports, as in "club, with rain.wav at -5 dB".
std::string DescribeRoom(std::string_view room, const std::string& noise_file, std::optional<double> noise_level_db);

}  // namespace tactus
