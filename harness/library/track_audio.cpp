#include "harness/library/track_audio.h"

#include <algorithm>
#include <cmath>

#include "harness/audio/decoder.h"
#include "harness/audio/resampler.h"
#include "harness/base/errors.h"
#include "harness/library/patterns/built_in.h"
#include "harness/library/patterns/synthesiser.h"

namespace tactus {
namespace {

constexpr size_t kSilentBlockSamples = 1 << 16;
constexpr double kLongestDecodedLeadS = 300;

// Reads from the start, since seeking in a lossy file is not exact, but no further than the window's end.
void DecodeWindow(const std::filesystem::path& path, Window window, int sample_rate_hz,
                  const std::function<void(std::span<const float>)>& consume, const std::stop_token& stop) {
  Decoder decoder(path);
  // On a whole second both rates have a sample, so the window's samples are those of the whole file.
  constexpr double kResamplerRunInS = 0.1;
  const double from_s = std::max(0.0, std::floor(window.start_s - kResamplerRunInS));
  size_t to_skip = SamplesIn(from_s, decoder.sample_rate_hz());
  if (from_s > kLongestDecodedLeadS) {
    decoder.SkipTowards(static_cast<int64_t>(to_skip), stop);
    to_skip -= decoder.position();
  }
  size_t lead = SamplesIn(window.start_s - from_s, sample_rate_hz);
  size_t wanted = SamplesIn(window.duration_s(), sample_rate_hz);

  Resampler resampler(decoder.sample_rate_hz(), sample_rate_hz);
  std::vector<float> resampled;
  for (bool has_ended = false; wanted > 0; resampled.clear()) {
    if (stop.stop_requested()) throw Interrupted();
    if (has_ended) {
      resampled.resize(kSilentBlockSamples);  // silence, should the file be shorter than the window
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

}  // namespace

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

}  // namespace tactus
