#include "firmware/rhythm/neural/model.h"

#include <algorithm>
#include <array>
#include <bit>

#include "firmware/base/crc.h"

namespace tactus::fw::neural {
namespace {

static_assert(std::endian::native == std::endian::little);

size_t BytesBeforeLayer(const ModelShape& shape, size_t index) {
  size_t bytes = sizeof(ModelHeader);
  for (size_t layer = 0; layer < index; ++layer) {
    const LayerSize size = shape.SizeOf(layer);
    bytes += sizeof(float) + size.rows() * (sizeof(int16_t) + size.inputs);
  }
  return bytes;
}

}  // namespace

std::string_view Describe(ModelFault fault) {
  switch (fault) {
    case ModelFault::kNone:
      break;
    case ModelFault::kForeign:
      return "is not a Tactus model";
    case ModelFault::kLaterFormat:
      return "is in the format of a later release";
    case ModelFault::kOtherFeatures:
      return "needs the features of a later release";
    case ModelFault::kTooLarge:
      return "is larger than this release can run";
    case ModelFault::kCutShort:
      return "is cut short";
    case ModelFault::kDamaged:
      return "is damaged";
  }
  return "is sound";
}

size_t ModelFileBytes(const ModelShape& shape, size_t note_bytes) {
  return BytesBeforeLayer(shape, shape.layers()) + (note_bytes + 3) / 4 * 4 + sizeof(uint32_t);
}

FixedText<8> ModelIdText(uint32_t id) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  FixedText<8> text;
  for (int shift = 28; shift >= 0; shift -= 4) text.Text({&kDigits[id >> shift & 15], 1});
  return text;
}

ModelFault Model::CheckHeader(std::span<const uint32_t> words) {
  if (words.empty() || words[0] != kModelMagic) return ModelFault::kForeign;
  if (words.size_bytes() < sizeof(ModelHeader)) return ModelFault::kCutShort;
  const ModelHeader stated = Model(words.data()).header();
  if (stated.format != kModelFormat) return ModelFault::kLaterFormat;
  if (stated.features_version != kFeaturesVersion) return ModelFault::kOtherFeatures;
  if (stated.note_bytes > kMostNoteBytes || stated.file_bytes != ModelFileBytes(stated.shape, stated.note_bytes))
    return ModelFault::kDamaged;
  if (!IsUsable(stated.shape) || stated.file_bytes > kMostModelBytes) return ModelFault::kTooLarge;
  return ModelFault::kNone;
}

ModelFault Model::CheckLayout(std::span<const uint32_t> words) {
  if (const ModelFault fault = CheckHeader(words); fault != ModelFault::kNone) return fault;
  const Model model(words.data());
  if (model.header().file_bytes > words.size_bytes()) return ModelFault::kCutShort;
  for (size_t index = 0; index < model.shape().layers(); ++index) {
    const float scale = model.layer(index).scale;
    if (!(scale >= 0 && scale <= kLargestScale)) return ModelFault::kDamaged;
  }
  return ModelFault::kNone;
}

ModelFault Model::Check(std::span<const uint32_t> words) {
  if (const ModelFault fault = CheckLayout(words); fault != ModelFault::kNone) return fault;
  const Model model(words.data());
  const uint32_t crc = CrcOfWords(model.words().size() - 1, [&](size_t i) { return words[i]; });
  return crc == model.id() ? ModelFault::kNone : ModelFault::kDamaged;
}

std::string_view Model::note() const { return {LayerStart(shape().layers()), header().note_bytes}; }

DenseLayer Model::layer(size_t index) const {
  const LayerSize size = shape().SizeOf(index);
  const char* start = LayerStart(index);
  const char* biases = start + sizeof(float);
  return {.weights = reinterpret_cast<const int8_t*>(biases + size.rows() * sizeof(int16_t)),
          .biases = reinterpret_cast<const DenseLayer::Bias*>(biases),
          .scale = std::bit_cast<float>(WordAt(start)),
          .rows = static_cast<uint16_t>(size.rows()),
          .columns = static_cast<uint16_t>(size.inputs)};
}

ModelHeader Model::header() const {
  std::array<uint32_t, sizeof(ModelHeader) / sizeof(uint32_t)> first;
  std::copy_n(words_, first.size(), first.begin());
  return std::bit_cast<ModelHeader>(first);
}

const char* Model::LayerStart(size_t index) const {
  return reinterpret_cast<const char*>(words_) + BytesBeforeLayer(shape(), index);
}

}  // namespace tactus::fw::neural
