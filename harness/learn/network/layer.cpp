#include "harness/learn/network/layer.h"

#include <cmath>

#include "firmware/base/math.h"
#include "harness/base/random.h"
#include "harness/learn/network/wide.h"

namespace tactus::learn {

Layers LayersOf(const FloatModel& model) {
  Layers layers;
  for (const FloatLayer& source : model.layers) {
    Layer& layer = layers.emplace_back(source.inputs + 1, source.outputs);
    for (size_t output = 0; output < source.outputs; ++output) {
      for (size_t input = 0; input < source.inputs; ++input)
        layer[input][output] = source.weights[output * source.inputs + input];
      layer[source.inputs][output] = source.biases[output];
    }
  }
  return layers;
}

Layers ZeroLayers(const fw::neural::ModelShape& shape) { return LayersOf(ZeroModel(shape)); }

Layers RandomLayers(const fw::neural::ModelShape& shape, uint64_t seed) {
  Random random(seed);
  FloatModel model = ZeroModel(shape);
  for (FloatLayer& layer : model.layers) {
    const double limit = (&layer == &model.layers[fw::neural::kSlow] ? 0.1 : 1) / std::sqrt(layer.inputs);
    for (float& weight : layer.weights) weight = static_cast<float>(random.Uniform(-limit, limit));
  }
  // The update gates begin with memories both short and long.
  for (size_t unit = 0; unit < shape.memory; ++unit)
    model.layers[fw::neural::kGates].biases[shape.memory + unit] = 4 * static_cast<float>(unit) / shape.memory - 1;
  return LayersOf(model);
}

FloatModel ModelOf(const Layers& layers, const fw::neural::ModelShape& shape) {
  FloatModel model = ZeroModel(shape);
  for (size_t index = 0; index < layers.size(); ++index) {
    FloatLayer& target = model.layers[index];
    for (size_t output = 0; output < target.outputs; ++output) {
      for (size_t input = 0; input < target.inputs; ++input)
        target.weights[output * target.inputs + input] = layers[index][input][output];
      target.biases[output] = layers[index][target.inputs][output];
    }
  }
  return model;
}

void Apply(const Layer& layer, ConstView inputs, View outputs) {
  Multiply(outputs, layer.biases(), inputs, layer.weights());
}

void ApplyToMore(const Layer& layer, size_t first_input, ConstView inputs, View outputs) {
  AddProduct(outputs, inputs, layer.weights().Rows(first_input, inputs.columns));
}

void AddGradient(Layer& gradient, size_t first_input, ConstView inputs, ConstView output_slopes) {
  AddProduct(gradient.weights().Rows(first_input, inputs.columns), inputs.Transposed(), output_slopes);
  if (first_input == 0) AddBiasGradient(gradient, output_slopes);
}

void AddBiasGradient(Layer& gradient, ConstView output_slopes) {
  static constexpr float kOne = 1;
  AddProduct(gradient.view().Rows(gradient.inputs(), 1), {&kOne, 1, output_slopes.rows, 0, 0}, output_slopes);
}

void PassBack(const Layer& layer, size_t first_input, ConstView output_slopes, ConstView start, View input_slopes) {
  const Matrix backwards(layer.weights().Rows(first_input, input_slopes.columns).Transposed());
  Multiply(input_slopes, start, output_slopes, backwards.view());
}

void Rectify(Matrix& values) {
  RunWide([all = values.values()] {
    for (float& value : all) value = fw::Max(value, 0);
  });
}

void PassRectified(Matrix& rectified, const Matrix& slopes) {
  RunWide([values = rectified.values(), from = slopes.values()] {
    for (size_t i = 0; i < values.size(); ++i) {
      const float slope = from[i];
      values[i] = values[i] > 0 ? slope : 0;
    }
  });
}

}  // namespace tactus::learn
