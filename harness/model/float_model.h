#pragma once

// A model as training has it, and its rounding to the firmware's integers: symmetric, with one scale for each layer.

#include <cstddef>
#include <string_view>
#include <vector>

#include "firmware/rhythm/neural/model_shape.h"
#include "harness/model/model_file.h"

namespace tactus {

// Inputs and outputs are in units, not steps.
struct FloatLayer {
  size_t inputs = 0;
  size_t outputs = 0;
  std::vector<float> weights = {};  // a row of `inputs` for each output
  std::vector<float> biases = {};
};

struct FloatModel {
  fw::neural::ModelShape shape = {};
  std::vector<FloatLayer> layers = {};  // by fw::neural::LayerIndex
};

FloatModel ZeroModel(const fw::neural::ModelShape& shape);
FloatModel ToFloats(const ModelFile& file);

// A note that is too long is cut. Throws InputError for a shape that the firmware cannot run, and std::runtime_error
// for weights that are not finite or far too large.
ModelFile Quantise(const FloatModel& model, std::string_view note);

}  // namespace tactus
