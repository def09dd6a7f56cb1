// The firmware's front end, for Python.

#include "firmware/rhythm/neural/features.h"

#include <algorithm>

// Writes Features::kCount values for each frame.
extern "C" void ExtractFeatures(const int16_t* samples, size_t frames, int8_t* out) {
  namespace fw = tactus::fw;
  const fw::Settings settings;
  fw::Microphone microphone;
  fw::Spectrum spectrum;
  fw::neural::Features features;
  fw::neural::Features::Values values;
  microphone.gain_control().Lock(fw::kUnityMicGain);
  for (size_t frame = 0; frame < frames; ++frame, samples += fw::kFrameSamples) {
    microphone.Process(settings, std::span<const int16_t, fw::kFrameSamples>(samples, fw::kFrameSamples));
    spectrum.Update(microphone);
    features.Update(microphone, spectrum, values);
    out = std::ranges::transform(values, out, [](int16_t value) { return static_cast<int8_t>(value); }).out;
  }
}
