#pragma once

// The layers of the two networks. Their wiring is the firmware's, and their sizes are the model's.

#include <cstddef>
#include <cstdint>

#include "firmware/rhythm/neural/multiply/multiply_rows.h"

namespace tactus::fw::neural {

inline constexpr size_t kFeatureCount = 72;
inline constexpr size_t kActivations = 3;  // beat, downbeat and onset
inline constexpr size_t kVerdictValues = 47;
inline constexpr size_t kBeatSummaryValues = 88;
inline constexpr size_t kBarPlaces = 4 + 3;  // in a bar of four, and then in one of three

// In the order of the file.
enum LayerIndex : uint8_t {
  kEntry,
  kMerge,
  kGates,
  kRecurrent,
  kSlow,
  kFast,
  kExpectation,
  kBarEntry,
  kBarGates,
  kBarRecurrent,
  kBarExit,
  kFirstBlock,  // the others follow it
};

struct LayerSize {
  size_t inputs = 0;
  size_t outputs = 0;

  // Outputs are stored in whole blocks, filled up with zeros.
  constexpr size_t rows() const { return (outputs + kRowsAtOnce - 1) / kRowsAtOnce * kRowsAtOnce; }
};

// Numbers of units, each a multiple of 8, and of convolutions.
struct ModelShape {
  uint16_t entry = 0;
  uint16_t trunk = 0;
  uint16_t blocks = 0;  // each looks twice as far back as the one before
  uint16_t memory = 0;
  uint16_t bar_entry = 0;
  uint16_t bar_memory = 0;

  bool operator==(const ModelShape&) const = default;

  constexpr size_t layers() const { return size_t{kFirstBlock} + blocks; }

  constexpr LayerSize SizeOf(size_t layer) const {
    switch (layer) {
      case kEntry:
        return {kFeatureCount, entry};
      case kMerge:
        return {size_t{2} * entry, trunk};
      case kGates:
        return {trunk, size_t{3} * memory};
      case kRecurrent:
        return {memory, size_t{3} * memory};
      case kSlow:
        return {size_t{memory} + trunk, kVerdictValues};
      case kFast:
        return {entry, kActivations};
      case kExpectation:
        return {memory, 2 * kActivations};
      case kBarEntry:
        return {kBeatSummaryValues, bar_entry};
      case kBarGates:
        return {bar_entry, size_t{3} * bar_memory};
      case kBarRecurrent:
        return {bar_memory, size_t{3} * bar_memory};
      case kBarExit:
        return {bar_memory, kBarPlaces};
      default:
        return {size_t{2} * trunk, trunk};
    }
  }
};

// What the networks keep RAM for. A later release may raise these, and never lower them.
inline constexpr ModelShape kLargestShape = {96, 64, 5, 128, 64, 96};

constexpr bool IsUsable(const ModelShape& shape) {
  const auto fits = [](size_t units, size_t most) { return units > 0 && units <= most && units % kColumnsAtOnce == 0; };
  return fits(shape.entry, kLargestShape.entry) && fits(shape.trunk, kLargestShape.trunk) &&
         shape.blocks <= kLargestShape.blocks && fits(shape.memory, kLargestShape.memory) &&
         fits(shape.bar_entry, kLargestShape.bar_entry) && fits(shape.bar_memory, kLargestShape.bar_memory);
}

}  // namespace tactus::fw::neural
