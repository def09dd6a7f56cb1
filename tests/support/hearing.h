#pragma once

// Sound for tests of the firmware's hearing, and a microphone to hear it through.

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

#include "firmware/base/random.h"
#include "firmware/rhythm/listener.h"
#include "harness/library/patterns/built_in.h"
#include "harness/library/patterns/synthesiser.h"

namespace tactus::testing {

// At 16 kHz, with full scale at 1 for a microphone at unity gain.
struct LabelledSound {
  std::vector<float> samples;
  Labels labels;

  LabelledSound& Amplify(float decibels, double from_s = 0) {
    const float factor = fw::DecibelsToGain(decibels);
    for (auto i = static_cast<size_t>(from_s * fw::kSampleRateHz); i < samples.size(); ++i) samples[i] *= factor;
    return *this;
  }
  // `rumble` is 0 for white noise, and near 1 for brown.
  LabelledSound& AddNoise(float dbfs, float rumble = 0.9F) {
    fw::Random random(7);
    const float scale = fw::DecibelsToGain(dbfs) * std::sqrt(1 - rumble * rumble);
    float noise = 0;
    for (float& sample : samples) sample += noise = rumble * noise + scale * random.Normal();
    return *this;
  }
  // Cuts it, or pads it with silence.
  LabelledSound& Last(double seconds) {
    samples.resize(static_cast<size_t>(seconds * fw::kSampleRateHz));
    std::erase_if(labels.beats_s, [&](double time_s) { return time_s >= seconds; });
    return *this;
  }
};

inline LabelledSound SoundOf(const Pattern& pattern) {
  const Sequence sequence = SequencePattern(pattern);
  return {Synthesise(sequence, fw::kSampleRateHz).samples, sequence.labels};
}

inline LabelledSound BuiltInSound(const std::string& id) { return SoundOf(BuiltInPattern(id)); }

// Parts that play together for some bars.
inline LabelledSound SoundOfParts(std::vector<PatternPart> parts, double bpm, int bars, int beats_per_bar = 4) {
  Pattern pattern;
  pattern.sections = {
      {.bars = bars, .beats_per_bar = beats_per_bar, .bpm = bpm, .end_bpm = bpm, .parts = std::move(parts)}};
  return SoundOf(pattern);
}

// All that a listener made of a sound. The spans in `states` are stale.
struct Heard {
  std::vector<fw::MusicState> states;
  std::vector<double> beats_s;
  std::vector<double> downbeats_s;
  std::vector<double> onsets_s;

  const fw::MusicState& At(double time_s) const {
    return states.at(static_cast<size_t>(time_s * fw::kFramesPerSecond));
  }
};

// Records as the board does: at the gain that the listener asks for, clipped to 16 bits.
inline Heard Hear(fw::Listener& listener, const LabelledSound& sound) {
  Heard heard;
  std::array<int16_t, fw::kFrameSamples> frame{};
  for (size_t end = frame.size(); end <= sound.samples.size(); end += frame.size()) {
    const float scale = 32768 * fw::MicGainFactor(listener.state().mic_gain);
    const float* sample = &sound.samples[end - frame.size()];
    for (int16_t& recorded : frame) {
      const float value = *sample++ * scale;
      recorded = static_cast<int16_t>(value > 32767 ? 32767 : value < -32768 ? -32768 : value);
    }
    const fw::MusicState& state = heard.states.emplace_back(listener.Process(frame));
    const double time_s = static_cast<double>(end + state.beat_delay_samples) / fw::kSampleRateHz;
    if (state.beat) heard.beats_s.push_back(time_s);
    if (state.beat && state.beat_in_bar == 1) heard.downbeats_s.push_back(time_s);
    if (state.transient > 0) heard.onsets_s.push_back(static_cast<double>(end) / fw::kSampleRateHz);
  }
  return heard;
}

inline Heard Hear(const fw::Settings& settings, const LabelledSound& sound) {
  fw::Listener listener(settings);
  return Hear(listener, sound);
}

// The defaults, with one tracker by name.
inline fw::Settings SettingsForTracker(std::string_view tracker) {
  fw::Settings settings;
  settings.Set("tracker", fw::kSettingTable[fw::SettingName("tracker").index].Parse(tracker).value());
  return settings;
}

}  // namespace tactus::testing
