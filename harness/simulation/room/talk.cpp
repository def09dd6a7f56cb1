// Source-filter speech after Klatt (1980): glottal pulses through a cascade of three formants, with noise for the
// consonants. The formants of the vowels are those that Peterson and Barney (1952) measured for men.

#include "harness/simulation/room/talk.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

#include "firmware/base/time.h"
#include "harness/audio/audio.h"
#include "harness/base/random.h"
#include "harness/simulation/room/room.h"

namespace tactus {
namespace {

using Formants = std::array<double, 3>;

constexpr auto kVowelsHz = std::to_array<Formants>({{270, 2290, 3010},
                                                    {390, 1990, 2550},
                                                    {530, 1840, 2480},
                                                    {660, 1720, 2410},
                                                    {730, 1090, 2440},
                                                    {570, 840, 2410},
                                                    {300, 870, 2240},
                                                    {640, 1190, 2390}});
constexpr Formants kNasalHz = {250, 1100, 2300};
constexpr Formants kFormantWidthsHz = {90, 110, 170};
constexpr size_t kGlideSamples = 64;  // the mouth moves once in this many

class FormantFilter {
 public:
  // Its gain is 1 at 0 Hz.
  void Tune(double centre_hz, double width_hz) {
    const double radius = std::exp(-std::numbers::pi * width_hz / fw::kSampleRateHz);
    first_ = 2 * radius * std::cos(2 * std::numbers::pi * centre_hz / fw::kSampleRateHz);
    second_ = -radius * radius;
  }

  double Filter(double input) {
    const double output = (1 - first_ - second_) * input + first_ * last_ + second_ * before_last_;
    before_last_ = last_;
    return last_ = output;
  }

 private:
  double first_ = 0, second_ = 0, last_ = 0, before_last_ = 0;
};

class Talker {
 public:
  explicit Talker(uint64_t seed) : random_(seed) {
    const bool high = random_.Below(2) == 0;
    usual_pitch_hz_ = pitch_hz_ = high ? random_.Uniform(175, 240) : random_.Uniform(95, 140);
    formant_scale_ = random_.Uniform(0.95, 1.05) * (high ? 1.16 : 1);
    pace_ = random_.Uniform(0.85, 1.2);
  }

  // The pitch and the loudness fall through a phrase, and its last syllable is drawn out.
  void SayPhrase(std::vector<float>& sound) {
    const size_t syllables = 3 + random_.Below(14);
    const double hurry = pace_ * random_.Uniform(0.85, 1.18);
    for (size_t syllable = 0; syllable < syllables; ++syllable) {
      const double fall = 1 - 0.3 * static_cast<double>(syllable) / static_cast<double>(syllables);
      const bool stressed = random_.Uniform() < 0.36;
      const double vowel_s = (stressed ? 0.15 : 0.075) * std::exp(0.35 * random_.Normal()) / hurry;
      const double loudness = fall * (stressed ? random_.Uniform(0.8, 1.3) : random_.Uniform(0.3, 0.7));
      SayConsonant(sound, hurry);
      Utter(sound, {syllable + 1 == syllables ? 1.6 * vowel_s : vowel_s, loudness, 0,
                    usual_pitch_hz_ * fall * (stressed ? random_.Uniform(1.2, 1.5) : random_.Uniform(1.05, 1.2)),
                    kVowelsHz[random_.Below(kVowelsHz.size())]});
      if (random_.Uniform() < 0.3) SayConsonant(sound, hurry);
    }
    Utter(sound, {0.15 + 0.35 * std::exp(0.7 * random_.Normal()), 0, 0, usual_pitch_hz_, formants_hz_});
  }

 private:
  // What the voice moves towards for a while.
  struct Gesture {
    double duration_s, voicing, hiss, pitch_hz;
    Formants formants_hz;
  };

  void SayConsonant(std::vector<float>& sound, double hurry) {
    const double duration_s = random_.Uniform(0.04, 0.11) / hurry, kind = random_.Uniform();
    hiss_filter_.Tune(random_.Uniform(2500, 6000), 1500);
    if (kind < 0.4) {  // a stop, and its burst
      Utter(sound, {duration_s, 0, 0, pitch_hz_, kNasalHz});
      Utter(sound, {random_.Uniform(0.01, 0.04), 0, random_.Uniform(0.3, 1), pitch_hz_, formants_hz_});
    } else if (kind < 0.65) {
      Utter(sound, {1.3 * duration_s, 0, random_.Uniform(0.2, 0.8), pitch_hz_, formants_hz_});
    } else {
      Utter(sound, {duration_s, 0.25, 0, pitch_hz_, kNasalHz});
    }
  }

  void Utter(std::vector<float>& sound, const Gesture& gesture) {
    constexpr double kHissGain = 0.05, kBreathGain = 0.02, kFaintestBreath = 1e-9, kGlottalSmoothing = 0.25;
    for (size_t made = 0; made < SamplesIn(gesture.duration_s, fw::kSampleRateHz); made += kGlideSamples) {
      pitch_hz_ = std::lerp(pitch_hz_, gesture.pitch_hz, 0.07) * random_.Uniform(0.993, 1.007);
      for (size_t i = 0; i < mouth_.size(); ++i) {
        formants_hz_[i] = std::lerp(formants_hz_[i], gesture.formants_hz[i], 0.17);
        mouth_[i].Tune(formant_scale_ * formants_hz_[i], kFormantWidthsHz[i]);
      }
      for (size_t i = 0; i < kGlideSamples; ++i) {
        voicing_ += 0.006 * (gesture.voicing + kFaintestBreath - voicing_);
        hiss_ += 0.012 * (gesture.hiss + kFaintestBreath - hiss_);
        cycle_ += pitch_hz_ / fw::kSampleRateHz;
        if (cycle_ >= 1) cycle_ -= 1;
        const double noise = random_.Uniform(-1, 1);
        glottis_ += kGlottalSmoothing * (0.5 - cycle_ - glottis_);
        double voiced = voicing_ * (0.5 - cycle_ - 0.7 * glottis_ + kBreathGain * noise);
        for (FormantFilter& formant : mouth_) voiced = formant.Filter(voiced);
        sound.push_back(static_cast<float>(voiced + hiss_filter_.Filter(kHissGain * hiss_ * noise)));
      }
    }
  }

  Random random_;
  double usual_pitch_hz_, formant_scale_, pace_;
  double pitch_hz_, voicing_ = 0, hiss_ = 0, cycle_ = 0, glottis_ = 0;
  Formants formants_hz_ = kNasalHz;
  std::array<FormantFilter, 3> mouth_;
  FormantFilter hiss_filter_;
};

}  // namespace

std::vector<float> SynthesiseTalk(double duration_s, int voices, uint64_t seed) {
  std::vector<Talker> talkers;
  talkers.reserve(voices);
  for (int voice = 0; voice < voices; ++voice) talkers.emplace_back(SubSeed(seed, voice));
  Random turns(seed);
  const size_t length = SamplesIn(duration_s, fw::kSampleRateHz);
  std::vector<float> sound;
  while (sound.size() < length) talkers[turns.Below(talkers.size())].SayPhrase(sound);
  sound.resize(length);
  const double power = std::inner_product(sound.begin(), sound.end(), sound.begin(), 0.0) / static_cast<double>(length);
  const float gain = FromDecibels(kTypicalMusicDbfs) / static_cast<float>(std::sqrt(power));
  for (float& sample : sound) sample *= gain;
  return sound;
}

}  // namespace tactus
