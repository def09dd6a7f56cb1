#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <stop_token>
#include <string>
#include <vector>

namespace tactus {

// Mono, with full scale at ±1.
struct Audio {
  int sample_rate_hz = 0;
  std::vector<float> samples;

  double duration_s() const { return static_cast<double>(samples.size()) / sample_rate_hz; }
};

size_t SamplesIn(double seconds, int sample_rate_hz);

// The whole file. Throws InputError when it is missing, corrupt or past the limits.
Audio DecodeAudio(const std::filesystem::path& path, int sample_rate_hz);

// The same samples, handed over in blocks and never held all at once.
void StreamAudio(const std::filesystem::path& path, int sample_rate_hz,
                 const std::function<void(std::span<const float>)>& consume);

// Reads the file through, and throws as DecodeAudio does, or Interrupted.
double MeasureDuration(const std::filesystem::path& path, const std::stop_token& stop = {});

// The bytes of a 16-bit WAV file. Samples past full scale are clipped.
std::string EncodeWav(const Audio& audio);

}  // namespace tactus
