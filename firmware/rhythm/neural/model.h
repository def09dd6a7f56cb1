#pragma once

// A model file, used where it lies. Every later release must read this format. It is little-endian:
//
//   a ModelHeader
//   for each layer, in the order of LayerIndex: its scale, biases and weights, as DenseLayer describes them
//   a note of what the model learnt from, in UTF-8, padded with zeros to a whole word
//   the CRC-32 of all the bytes before it, which is also the model's id

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "firmware/base/fixed_text.h"
#include "firmware/rhythm/neural/dense_layer.h"
#include "firmware/rhythm/neural/model_shape.h"

namespace tactus::fw::neural {

inline constexpr uint32_t kModelMagic = 0x4D544354;  // "TCTM"
inline constexpr uint16_t kModelFormat = 1;
// Names what Features and BeatSummary compute. If that changes, models of this version must still get the old values.
inline constexpr uint16_t kFeaturesVersion = 1;
inline constexpr size_t kMostModelBytes = 128 * 1024;
inline constexpr size_t kMostNoteBytes = 4000;
inline constexpr float kLargestScale = 1.0F / 64;

struct ModelHeader {
  uint32_t magic = kModelMagic;
  uint16_t format = kModelFormat;
  uint16_t features_version = kFeaturesVersion;
  uint32_t file_bytes = 0;
  ModelShape shape = {};
  uint32_t note_bytes = 0;
  uint32_t reserved = 0;
};
static_assert(sizeof(ModelHeader) == 32);

enum class ModelFault : uint8_t { kNone, kForeign, kLaterFormat, kOtherFeatures, kTooLarge, kCutShort, kDamaged };

// Completes "The model ...".
std::string_view Describe(ModelFault fault);

size_t ModelFileBytes(const ModelShape& shape, size_t note_bytes);

// Eight hexadecimal digits.
FixedText<8> ModelIdText(uint32_t id);

// Of default.model, which the build embeds.
extern const uint32_t kShippedModelWords[];

// A pointer to a model's words, which must outlive all that runs on them.
class Model {
 public:
  // The one that the firmware was built with.
  Model() = default;
  // `words` must have passed Check.
  explicit Model(const uint32_t* words) : words_(words) {}

  // Of the model at the start of `words`.
  static ModelFault Check(std::span<const uint32_t> words);
  // All of Check but the checksum, which takes the chip longer than a frame.
  static ModelFault CheckLayout(std::span<const uint32_t> words);
  // As much as the first words can tell.
  static ModelFault CheckHeader(std::span<const uint32_t> words);

  std::span<const uint32_t> words() const { return {words_, header().file_bytes / sizeof(uint32_t)}; }
  uint32_t id() const { return words().back(); }
  ModelShape shape() const { return header().shape; }
  std::string_view note() const;
  DenseLayer layer(size_t index) const;

 private:
  ModelHeader header() const;
  const char* LayerStart(size_t index) const;

  const uint32_t* words_ = kShippedModelWords;
};

}  // namespace tactus::fw::neural
