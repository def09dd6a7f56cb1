#include "harness/library/patterns/synthesiser.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "harness/audio/resampler.h"
#include "harness/library/patterns/voices.h"

namespace tactus {
namespace {

// Music repeats itself, so each distinct note is computed once, like a sampler's.
class NoteCache {
 public:
  const std::vector<float>& SoundOf(const PatternNote& note) {
    constexpr double kLengthStepS = 0.01;
    const long length = IsDrum(note.voice) ? 0 : std::lround(note.length_s / kLengthStepS);
    std::vector<float>& sound = sounds_[{note.voice, length, note.pitches}];
    if (sound.empty()) sound = PlayVoice(note.voice, note.pitches, static_cast<double>(length) * kLengthStepS);
    return sound;
  }

 private:
  std::map<std::tuple<Voice, long, std::vector<int>>, std::vector<float>> sounds_;
};

// Bends peaks smoothly below full scale, as mastering does.
float LimitPeak(float sample) {
  constexpr float kMasterGain = 0.6F;
  constexpr float kCeiling = 0.9F;
  const float driven = kMasterGain * sample;
  return kCeiling * driven / std::sqrt(1 + driven * driven);
}

std::vector<float> MixNotes(const std::vector<PatternNote>& notes, double end_s) {
  std::vector<float> mix(SamplesIn(end_s, kSynthesiserRateHz));
  NoteCache cache;
  for (const PatternNote& note : notes) {
    const size_t first = SamplesIn(note.time_s, kSynthesiserRateHz);
    if (first >= mix.size()) continue;
    const std::vector<float>& sound = cache.SoundOf(note);
    const size_t count = std::min(sound.size(), mix.size() - first);
    const auto gain = static_cast<float>(note.gain);
    for (size_t i = 0; i < count; ++i) mix[first + i] += gain * sound[i];
  }
  for (float& sample : mix) sample = LimitPeak(sample);
  return mix;
}

}  // namespace

Audio Synthesise(const Sequence& sequence, int sample_rate_hz, std::optional<Window> window) {
  constexpr double kResamplerRunOutS = 0.1;
  const Window part = window.value_or(Window{0, sequence.duration_s});
  std::vector<float> samples;
  Resampler(kSynthesiserRateHz, sample_rate_hz).Push(MixNotes(sequence.notes, part.end_s + kResamplerRunOutS), samples);
  const size_t lead = SamplesIn(part.start_s, sample_rate_hz);
  samples.resize(lead + SamplesIn(part.duration_s(), sample_rate_hz));
  samples.erase(samples.begin(), samples.begin() + static_cast<ptrdiff_t>(lead));
  return {sample_rate_hz, std::move(samples)};
}

}  // namespace tactus
