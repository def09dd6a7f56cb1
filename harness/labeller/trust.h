#pragma once

#include <span>
#include <vector>

#include "harness/labeller/network.h"
#include "harness/labels/track.h"

namespace tactus::labeller {

// For each interval between the beats, the probability that `opinion` gives to its phase and tempo.
std::vector<float> SupportFor(std::span<const int> beat_rows, std::span<const Belief> opinion);

// From the support of the two networks to how sure each interval is, from 0 to 1.
std::vector<float> Sureness(std::span<const int> beat_rows, std::span<const float> own_support,
                            std::span<const float> firmware_support);

// Where the beats are unsure for some seconds, or stumble. Sorted and apart.
std::vector<Window> DoubtfulStretches(std::span<const int> beat_rows, std::span<const float> sureness);

}  // namespace tactus::labeller
