#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "firmware/rhythm/neural/beat_summary.h"
#include "harness/learn/examples/example.h"
#include "harness/learn/network/bar_network.h"

namespace tactus::learn {

// The beats of a scene as the bar network sees them.
struct BarExample {
  std::vector<fw::neural::BeatSummary::Values> summaries;
  std::vector<int8_t> places;  // of the beat after each
};

// Of those examples whose bars are known. The summaries hold the word of the beat network with these `layers`.
std::vector<BarExample> BarExamplesOf(Dice& dice, const Layers& layers, const ExampleGroup& group);

// Of examples drawn at random, and changed a little.
BarBatch DrawBarBatch(Dice& dice, const std::vector<BarExample>& examples, size_t clips);

}  // namespace tactus::learn
