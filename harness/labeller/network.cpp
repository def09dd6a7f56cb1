// A temporal convolutional network after Davies and Böck (2019), which sees the future as well as the past. Its shape
// is in firmware/training/labeller/network.py, and export.py beside that describes the file of weights.

#include "harness/labeller/network.h"

#include <Eigen/Core>
#include <algorithm>
#include <cstdint>
#include <cstring>
#include <stdexcept>

#include "harness/base/embedded_file.h"

namespace tactus {
std::span<const EmbeddedFile> LabellerFiles();
}  // namespace tactus

namespace tactus::labeller {
namespace {

// A row for each place in each frame, where a place is a group of bands, and a column for each channel.
using Activations = Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

constexpr size_t kFrontLayers = 3;

struct LayerShape {
  int32_t outputs, inputs, frame_taps, place_taps, frame_dilation, place_stride;
};

struct Layer {
  LayerShape shape;
  Activations weights;  // a row for each frame tap, place tap and input
  Eigen::RowVectorXf biases;
};

template <typename T>
std::vector<T> TakeValues(std::string_view& bytes, Eigen::Index count) {
  std::vector<T> values(count);
  if (bytes.size() < values.size() * sizeof(T)) throw std::logic_error("the labeller's weights are cut short");
  std::memcpy(values.data(), bytes.data(), values.size() * sizeof(T));
  bytes.remove_prefix(values.size() * sizeof(T));
  return values;
}

std::vector<Layer> ReadLayers(std::string_view bytes) {
  std::vector<Layer> layers;
  while (!bytes.empty()) {
    const LayerShape shape = TakeValues<LayerShape>(bytes, 1).front();
    const Eigen::Index depth = Eigen::Index{shape.frame_taps} * shape.place_taps * shape.inputs;
    Layer& layer =
        layers.emplace_back(Layer{shape, Activations(depth, shape.outputs), Eigen::RowVectorXf(shape.outputs)});
    for (Eigen::Index output = 0; output < shape.outputs; ++output) {
      const std::vector<float> bias_and_scale = TakeValues<float>(bytes, 2);
      const std::vector<int8_t> steps = TakeValues<int8_t>(bytes, depth);
      layer.biases[output] = bias_and_scale[0];
      for (Eigen::Index i = 0; i < depth; ++i)
        layer.weights(i, output) = bias_and_scale[1] * static_cast<float>(steps[i]);
    }
  }
  return layers;
}

// Gathers what each output depends on into a row, with zeros beyond the edges, for a few frames at a time.
Activations Convolve(const Layer& layer, std::span<const float> input, Eigen::Index frames) {
  constexpr Eigen::Index kRowsAtOnce = 256;
  const LayerShape& shape = layer.shape;
  const Eigen::Index places = std::ssize(input) / frames / shape.inputs, out_places = places / shape.place_stride;
  Activations output(frames * out_places, shape.outputs), gathered(kRowsAtOnce, layer.weights.rows());
  for (Eigen::Index first = 0; first < output.rows(); first += kRowsAtOnce) {
    const Eigen::Index count = std::min(kRowsAtOnce, output.rows() - first);
    float* to = gathered.data();
    for (Eigen::Index row = first; row < first + count; ++row) {
      for (Eigen::Index frame_tap = 0; frame_tap < shape.frame_taps; ++frame_tap) {
        const Eigen::Index frame = row / out_places + (frame_tap - shape.frame_taps / 2) * shape.frame_dilation;
        const Eigen::Index lowest = row % out_places * shape.place_stride - shape.place_taps / 2;
        for (Eigen::Index place = lowest; place < lowest + shape.place_taps; ++place) {
          const bool inside = frame >= 0 && frame < frames && place >= 0 && place < places;
          to = inside ? std::copy_n(&input[(frame * places + place) * shape.inputs], shape.inputs, to)
                      : std::fill_n(to, shape.inputs, 0.0F);
        }
      }
    }
    output.middleRows(first, count).rowwise() = layer.biases;
    output.middleRows(first, count).noalias() += gathered.topRows(count) * layer.weights;
  }
  return output;
}

}  // namespace

std::string_view NetworkWeights() { return LabellerFiles().front().bytes; }

std::vector<Belief> RunNetwork(std::span<const BandFeatures> features) {
  static const std::vector<Layer> kLayers = ReadLayers(NetworkWeights());
  const auto frames = static_cast<Eigen::Index>(features.size() / kBands);
  auto layer = kLayers.begin();
  const auto next = [&](const Activations& input) {
    return Convolve(*layer++, {input.data(), static_cast<size_t>(input.size())}, frames);
  };
  Activations values(features.size(), sizeof(BandFeatures) / sizeof(float));
  std::memcpy(values.data(), features.data(), features.size_bytes());
  for (size_t front = 0; front < kFrontLayers; ++front) values = next(values).cwiseMax(0);
  values = next(values);
  while (layer + 1 != kLayers.end()) values += next(next(values).cwiseMax(0));
  values = next(values);
  std::vector<Belief> beliefs(frames);
  std::memcpy(beliefs.data(), values.data(), beliefs.size() * sizeof(Belief));
  return beliefs;
}

}  // namespace tactus::labeller
