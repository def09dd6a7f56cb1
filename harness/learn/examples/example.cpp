#include "harness/learn/examples/example.h"

#include <algorithm>
#include <span>
#include <vector>

#include "firmware/audio/microphone.h"
#include "firmware/audio/spectrum.h"
#include "harness/learn/network/wide.h"

namespace tactus::learn {

Example Hear(Dice& dice, const Scene& scene) {
  const float gain = 32767 * dice.Gain(-30, 0) / Peak(scene.sound);
  std::vector<int16_t> samples(kSceneSamples);
  RunWide([gain, from = scene.sound.data(), to = samples.data()] {
    for (size_t i = 0; i < kSceneSamples; ++i) to[i] = static_cast<int16_t>(fw::RoundToInt(gain * from[i]));
  });

  const fw::Settings settings;
  fw::Microphone microphone;
  fw::Spectrum spectrum;
  fw::neural::Features features;
  fw::neural::Features::Values values{};
  microphone.gain_control().Lock(fw::kUnityMicGain);
  Example example;
  std::ranges::copy(scene.targets, example.targets.begin());
  const auto narrow = [](int16_t value) { return static_cast<int8_t>(value); };
  for (size_t frame = 0; frame < kSceneFrames; ++frame) {
    microphone.Process(settings, std::span(samples).subspan(frame * fw::kFrameSamples).first<fw::kFrameSamples>());
    spectrum.Update(microphone);
    features.Update(microphone, spectrum, values);
    std::ranges::transform(values, example.features[frame].begin(), narrow);
    std::ranges::transform(features.notes(), example.notes[frame / fw::neural::kStepFrames].begin(), narrow);
  }
  return example;
}

Batch BatchOf(const ExampleGroup& group) {
  Batch batch;
  batch.Resize(kGroupClips, kSceneSteps);
  for (size_t row = 0; row < batch.targets.size(); ++row) {
    const Example& example = group[row % kGroupClips];
    const size_t step = row / kGroupClips;
    batch.targets[row] = example.targets[step];
    for (size_t frame = 0; frame < fw::neural::kStepFrames; ++frame) {
      std::ranges::transform(example.features[step * fw::neural::kStepFrames + frame],
                             batch.features[row] + frame * kFeatures,
                             [](int8_t value) { return value / fw::neural::kFeatureStepsPerUnit; });
    }
  }
  return batch;
}

void TeachOnsets(const Layers& teacher, ExampleGroup& group) {
  BeatNetwork network;
  const Matrix& said = network.Forward(teacher, BatchOf(group)).activations;
  for (size_t row = 0; row < said.rows(); ++row) {
    auto& wanted = group[row % kGroupClips].targets[row / kGroupClips].activations;
    for (size_t i = kOnsetActivation; i < wanted.size(); i += kActivationCount) {
      if (wanted[i] < 0) wanted[i] = fw::Sigmoid(said[row][i]);
    }
  }
}

}  // namespace tactus::learn
