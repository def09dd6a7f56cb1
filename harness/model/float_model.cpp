#include "harness/model/float_model.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

#include "firmware/base/crc.h"
#include "firmware/rhythm/neural/feature_scale.h"
#include "firmware/rhythm/neural/model.h"
#include "harness/base/errors.h"

namespace tactus {
namespace {

namespace neural = fw::neural;

constexpr double kLargestWeight = 127;

double InputStepsPerUnit(size_t layer) {
  return layer == neural::kEntry || layer == neural::kBarEntry ? neural::kFeatureStepsPerUnit : neural::kStepsPerUnit;
}

// As MultiplyRows wants them.
size_t PackedPlace(size_t row, size_t column, size_t columns) {
  return row / 8 * 8 * columns + column / 2 * 16 + 4 * (row % 4) + 2 * (column % 2) + row % 8 / 4;
}

template <typename Value>
void AppendValue(std::string& bytes, const Value& value) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

float ScaleOf(const FloatLayer& layer, size_t index) {
  const auto is_finite = [](float value) { return std::isfinite(value); };
  double largest = 0;
  for (const float weight : layer.weights) largest = std::max<double>(largest, std::abs(weight));
  const auto scale = static_cast<float>(largest / kLargestWeight / InputStepsPerUnit(index));
  if (!std::ranges::all_of(layer.weights, is_finite) || !std::ranges::all_of(layer.biases, is_finite) ||
      scale > neural::kLargestScale) {
    throw std::runtime_error(fmt::format("The weights of layer {} have grown without bound.", index));
  }
  return scale;
}

void AppendLayer(std::string& bytes, const FloatLayer& layer, size_t index, const neural::LayerSize& size) {
  if (layer.weights.size() != size.inputs * size.outputs || layer.biases.size() != size.outputs)
    throw std::logic_error(fmt::format("Layer {} is not of the model's shape.", index));
  const float scale = ScaleOf(layer, index);
  AppendValue(bytes, scale);
  for (size_t row = 0; row < size.rows(); ++row) {
    const float steps = row < size.outputs ? layer.biases[row] * neural::kStepsPerUnit : 0;
    AppendValue(bytes, static_cast<int16_t>(std::lround(std::clamp<float>(steps, INT16_MIN, INT16_MAX))));
  }
  std::string packed(size.rows() * size.inputs, '\0');
  const double step = scale * InputStepsPerUnit(index);
  for (size_t i = 0; step > 0 && i < layer.weights.size(); ++i) {
    packed[PackedPlace(i / size.inputs, i % size.inputs, size.inputs)] =
        static_cast<char>(std::lround(std::clamp(layer.weights[i] / step, -kLargestWeight, kLargestWeight)));
  }
  bytes += packed;
}

std::string_view CutNote(std::string_view note) {
  size_t length = std::min(note.size(), neural::kMostNoteBytes);
  while (length > 0 && length < note.size() && (note[length] & 0xC0) == 0x80) --length;  // not inside a character
  return note.substr(0, length);
}

}  // namespace

FloatModel ZeroModel(const neural::ModelShape& shape) {
  FloatModel model{.shape = shape};
  for (size_t index = 0; index < shape.layers(); ++index) {
    const auto [inputs, outputs] = shape.SizeOf(index);
    model.layers.push_back({inputs, outputs, std::vector<float>(inputs * outputs), std::vector<float>(outputs)});
  }
  return model;
}

FloatModel ToFloats(const ModelFile& file) {
  FloatModel model = ZeroModel(file.view().shape());
  for (size_t index = 0; index < model.layers.size(); ++index) {
    const neural::DenseLayer stored = file.view().layer(index);
    FloatLayer& layer = model.layers[index];
    const double step = stored.scale * InputStepsPerUnit(index);
    for (size_t i = 0; i < layer.weights.size(); ++i) {
      const size_t place = PackedPlace(i / layer.inputs, i % layer.inputs, layer.inputs);
      layer.weights[i] = static_cast<float>(stored.weights[place] * step);
    }
    for (size_t row = 0; row < layer.outputs; ++row) layer.biases[row] = stored.biases[row] / neural::kStepsPerUnit;
  }
  return model;
}

ModelFile Quantise(const FloatModel& model, std::string_view note) {
  note = CutNote(note);
  const size_t file_bytes = neural::ModelFileBytes(model.shape, note.size());
  if (!IsUsable(model.shape) || file_bytes > neural::kMostModelBytes) {
    throw InputError(fmt::format("The firmware cannot run a model of this shape, which takes {} of at most {} bytes.",
                                 file_bytes, neural::kMostModelBytes));
  }
  std::string bytes;
  AppendValue(bytes, neural::ModelHeader{.file_bytes = static_cast<uint32_t>(file_bytes),
                                         .shape = model.shape,
                                         .note_bytes = static_cast<uint32_t>(note.size())});
  for (size_t index = 0; index < model.shape.layers(); ++index)
    AppendLayer(bytes, model.layers.at(index), index, model.shape.SizeOf(index));
  bytes.append(note).resize(file_bytes - sizeof(uint32_t));
  const auto word_at = [&](size_t i) { return static_cast<uint32_t>(neural::WordAt(&bytes[4 * i])); };
  AppendValue(bytes, fw::CrcOfWords(bytes.size() / 4, word_at));
  return ModelFile::FromBytes(bytes, "The new model");
}

}  // namespace tactus
