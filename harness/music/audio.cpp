#include "harness/music/audio.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "harness/base/errors.h"
#include "harness/music/decoder.h"
#include "harness/music/patterns/built_in.h"
#include "harness/music/patterns/synthesiser.h"
#include "harness/music/resampler.h"

namespace tactus {
namespace {

// Room for the block that passes the end of a window.
constexpr size_t kSpareSamples = 1 << 16;

// Decodes from the start, since seeking in a lossy file is not exact, but no further than the window's end.
void DecodeWindow(const std::filesystem::path& path, Window window, int sample_rate_hz,
                  const std::function<void(std::span<const float>)>& consume, const std::stop_token& stop) {
  Decoder decoder(path);
  // On a whole second both rates have a sample, so the window's samples are those of the whole file.
  constexpr double kResamplerRunInS = 0.1;
  const double from_s = std::max(0.0, std::floor(window.start_s - kResamplerRunInS));
  size_t to_skip = SamplesIn(from_s, decoder.sample_rate_hz());
  size_t lead = SamplesIn(window.start_s - from_s, sample_rate_hz);
  size_t wanted = SamplesIn(window.duration_s(), sample_rate_hz);

  Resampler resampler(decoder.sample_rate_hz(), sample_rate_hz);
  std::vector<float> resampled;
  for (bool has_ended = false; wanted > 0; resampled.clear()) {
    if (stop.stop_requested()) throw Interrupted();
    if (has_ended) {
      resampled.resize(kSpareSamples);  // silence, should the file be shorter than the window
    } else if (const std::span<const float> block = decoder.NextBlock(); block.empty()) {
      resampler.Finish(resampled);
      has_ended = true;
    } else {
      const size_t skipped = std::min(to_skip, block.size());
      to_skip -= skipped;
      resampler.Push(block.subspan(skipped), resampled);
    }
    const size_t dropped = std::min(lead, resampled.size());
    const size_t kept = std::min(wanted, resampled.size() - dropped);
    lead -= dropped;
    wanted -= kept;
    consume(std::span(resampled).subspan(dropped, kept));
  }
}

Audio SynthesiseWindow(const Track& track, int sample_rate_hz) {
  return Synthesise(SequencePattern(BuiltInPattern(track.id)), sample_rate_hz, track.window);
}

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

void StreamWindow(const Track& track, int sample_rate_hz, const std::function<void(std::span<const float>)>& consume,
                  const std::stop_token& stop) {
  if (track.audio_path.empty()) return consume(SynthesiseWindow(track, sample_rate_hz).samples);
  DecodeWindow(track.audio_path, track.window, sample_rate_hz, consume, stop);
}

Audio LoadAudio(const Track& track, int sample_rate_hz) {
  if (track.audio_path.empty()) return SynthesiseWindow(track, sample_rate_hz);
  Audio audio{sample_rate_hz, {}};
  audio.samples.reserve(SamplesIn(track.window.duration_s(), sample_rate_hz));
  const auto append = [&](std::span<const float> block) {
    audio.samples.insert(audio.samples.end(), block.begin(), block.end());
  };
  DecodeWindow(track.audio_path, track.window, sample_rate_hz, append, {});
  return audio;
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
