#include "harness/audio/audio.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "harness/audio/decoder.h"
#include "harness/audio/resampler.h"

namespace tactus {
namespace {

// Room for the block that passes the declared end.
constexpr size_t kSpareSamples = 1 << 16;

void ResampleAll(Decoder& decoder, int sample_rate_hz, const std::function<void(std::span<const float>)>& consume) {
  Resampler resampler(decoder.sample_rate_hz(), sample_rate_hz);
  std::vector<float> resampled;
  for (auto block = decoder.NextBlock(); !block.empty(); block = decoder.NextBlock()) {
    resampler.Push(block, resampled);
    consume(resampled);
    resampled.clear();
  }
  resampler.Finish(resampled);
  consume(resampled);
}

}  // namespace

size_t SamplesIn(double seconds, int sample_rate_hz) { return std::llround(seconds * sample_rate_hz); }

void StreamAudio(const std::filesystem::path& path, int sample_rate_hz,
                 const std::function<void(std::span<const float>)>& consume) {
  Decoder decoder(path);
  ResampleAll(decoder, sample_rate_hz, consume);
}

Audio DecodeAudio(const std::filesystem::path& path, int sample_rate_hz) {
  Decoder decoder(path);
  Audio audio{sample_rate_hz, {}};
  const double expected_s = std::min(decoder.declared_duration_s().value_or(0), kLongestAudioS);
  audio.samples.reserve(SamplesIn(expected_s, sample_rate_hz) + kSpareSamples);
  ResampleAll(decoder, sample_rate_hz, [&](std::span<const float> block) {
    audio.samples.insert(audio.samples.end(), block.begin(), block.end());
  });
  return audio;
}

double MeasureDuration(const std::filesystem::path& path, const std::stop_token& stop) {
  Decoder decoder(path);
  decoder.SkipToEnd(stop);
  return static_cast<double>(decoder.position()) / decoder.sample_rate_hz();
}

std::string EncodeWav(const Audio& audio) {
  std::string bytes;
  const auto put = [&](size_t value, int size) {
    for (int i = 0; i < size; ++i) bytes.push_back(static_cast<char>(value >> (8 * i)));
  };
  const size_t data_size = 2 * audio.samples.size();
  bytes.reserve(44 + data_size);
  bytes += "RIFF";
  put(36 + data_size, 4);
  bytes += "WAVEfmt ";
  put(16, 4);  // size of this chunk
  put(1, 2);   // integer PCM
  put(1, 2);   // channels
  put(audio.sample_rate_hz, 4);
  put(2 * audio.sample_rate_hz, 4);  // bytes a second
  put(2, 2);                         // bytes a sample
  put(16, 2);                        // bits a sample
  bytes += "data";
  put(data_size, 4);
  for (const float sample : audio.samples) put(std::lrint(std::clamp(sample * 32768.0F, -32768.0F, 32767.0F)), 2);
  return bytes;
}

}  // namespace tactus
