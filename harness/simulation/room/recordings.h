#pragma once

#include <filesystem>
#include <memory>
#include <string_view>
#include <vector>

namespace tactus {

// What a simulated room takes from audio files, at 16 kHz. The readers throw InputError for one that will not do.

// The file itself, or the audio in a folder. `flag` names it in errors.
std::vector<std::filesystem::path> ListRecordings(const std::filesystem::path& path, std::string_view flag);

// From its direct sound on, and scaled so that music comes out of it as loud as it went in.
std::shared_ptr<const std::vector<float>> ReadImpulseResponse(const std::filesystem::path& path);

// A real rig measures the delay before the direct sound and takes it out, so it is no part of the room.
std::vector<float> FromDirectSound(std::vector<float> response);

// Its first ten minutes, as MakeLoop leaves them.
std::shared_ptr<const std::vector<float>> ReadNoise(const std::filesystem::path& path);

// A knock, a cough or the like, as it is.
std::vector<float> ReadShortNoise(const std::filesystem::path& path);

// The share, at its end, of a recording of noise that is not learnt from, so that a verdict can be reached on it. It is
// 0 for one too short to divide.
double HeldBackShareOf(double duration_s);

// Among the files of a folder, those in one named speakers, voices or effects are only parts of a room or a crowd.
enum class RecordingRole { kWhole, kSpeaker, kVoice, kEffect };
RecordingRole RoleOfRecording(const std::filesystem::path& path);

// With an RMS of 1, and the end faded into the beginning, so that going round makes no click.
std::shared_ptr<const std::vector<float>> MakeLoop(std::vector<float> sound);

}  // namespace tactus
