#pragma once

#include <filesystem>
#include <stop_token>
#include <string>

namespace tactus {

// What the first frame of an MP3 file holds in place of sound.
enum class Mp3Opening { kNotMp3, kSound, kInfo, kSignedLame, kCertified };

// What can be known of an audio file without decoding it.
struct SoundFacts {
  // A hash of the audio alone. Tags, pictures, the container and the name leave it as it is, and so does a change
  // between WAV, AIFF and FLAC. Lossy encoding makes another sound. Label files hold it, so the method must not change.
  std::string sound = {};
  double duration_s = 0;  // within a frame or two
  std::string artist = {};
  std::string album = {};
  std::string title = {};
  // Every file of this format and length has the same size.
  bool has_constant_rate = false;
  // These decide where other programs start their clocks.
  int sample_rate_hz = 0;
  double trimmed_s = 0;  // the encoder's delay, which we drop
  Mp3Opening mp3_opening = Mp3Opening::kNotMp3;
  bool is_aac = false;
};

// Throws InputError for a file that cannot be opened as audio, and Interrupted. Damage further in is not noticed.
SoundFacts IdentifySound(const std::filesystem::path& path, const std::stop_token& stop = {});

}  // namespace tactus
