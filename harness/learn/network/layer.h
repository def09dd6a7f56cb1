#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "harness/learn/network/matrix.h"
#include "harness/model/float_model.h"

namespace tactus::learn {

// A fully connected layer, or the gradient of one. It has a row of weights for each input, and then one of biases.
struct Layer : Matrix {
  using Matrix::Matrix;

  size_t inputs() const { return rows() - 1; }
  View weights() { return view().Rows(0, inputs()); }
  ConstView weights() const { return view().Rows(0, inputs()); }
  ConstView biases() const { return view().Rows(inputs(), 1); }
};

// The layers of both networks, by fw::neural::LayerIndex.
using Layers = std::vector<Layer>;

Layers LayersOf(const FloatModel& model);
Layers ZeroLayers(const fw::neural::ModelShape& shape);
// Those of networks that know nothing yet.
Layers RandomLayers(const fw::neural::ModelShape& shape, uint64_t seed);
FloatModel ModelOf(const Layers& layers, const fw::neural::ModelShape& shape);

// In these, each row is one moment of one clip, and a slope is the loss's derivative by each value. A layer that joins
// two matrices takes the first as its first inputs, and the second from `first_input` on.

void Apply(const Layer& layer, ConstView inputs, View outputs);
void ApplyToMore(const Layer& layer, size_t first_input, ConstView inputs, View outputs);

// Adds to the gradient of those inputs' weights, and of the biases if they are the first.
void AddGradient(Layer& gradient, size_t first_input, ConstView inputs, ConstView output_slopes);
void AddBiasGradient(Layer& gradient, ConstView output_slopes);
// input_slopes = start + what reaches those inputs from the outputs.
void PassBack(const Layer& layer, size_t first_input, ConstView output_slopes, ConstView start, View input_slopes);

void Rectify(Matrix& values);
// Replaces what Rectify gave with the slopes of what it was given.
void PassRectified(Matrix& rectified, const Matrix& slopes);

}  // namespace tactus::learn
