#pragma once

// Cheap changes to an example's features, without which a network learns its examples by heart.

#include <cstddef>
#include <span>

#include "harness/learn/examples/example.h"

namespace tactus::learn {

inline constexpr size_t kCroppedSteps = 384;

// Fills one clip of a batch of kCroppedSteps with a stretch of the example, at another tempo and with other accents.
void PutAugmented(Dice& dice, const Example& example, size_t clip, Batch& batch);

// That many normal numbers from a fixed supply, since they would be slow to draw afresh.
std::span<const float> NormalNumbers(Dice& dice, size_t count);

}  // namespace tactus::learn
