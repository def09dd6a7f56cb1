#pragma once

#include <random>
#include <string>

#include "harness/model/float_model.h"

namespace tactus::testing {

// The shipped model with every weight moved a little. It still follows a beat, but not to the same samples.
inline ModelFile NudgedModel(unsigned seed) {
  std::minstd_rand random(seed);
  FloatModel model = ToFloats(ModelFile::Shipped());
  for (FloatLayer& layer : model.layers) {
    for (float& weight : layer.weights) weight *= 0.9F + static_cast<float>(random() % 1000) / 5000;
  }
  return Quantise(model, "Nudged from seed " + std::to_string(seed) + "\nIt learnt nothing.");
}

// Sure that there is never any music.
inline ModelFile DeafModel() {
  FloatModel model = ZeroModel({8, 8, 0, 8, 8, 8});
  for (float& bias : model.layers[fw::neural::kSlow].biases) bias = -20;
  return Quantise(model, "Deaf");
}

inline FloatModel RandomWeights(const fw::neural::ModelShape& shape, unsigned seed, float largest) {
  std::minstd_rand random(seed);
  const auto draw = [&] { return largest * (static_cast<float>(random() % 2001) / 1000 - 1); };
  FloatModel model = ZeroModel(shape);
  for (FloatLayer& layer : model.layers) {
    for (float& weight : layer.weights) weight = draw();
    for (float& bias : layer.biases) bias = draw();
  }
  return model;
}

}  // namespace tactus::testing
