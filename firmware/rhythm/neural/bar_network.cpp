#include "firmware/rhythm/neural/bar_network.h"

#include <algorithm>

#include "firmware/rhythm/neural/gated_memory.h"

namespace tactus::fw::neural {

static_assert(BeatSummary::kCount == kBeatSummaryValues);

std::array<float, kRowsAtOnce> BarNetwork::Update(Model model, const BeatSummary::Values& beat) {
  std::array<float, kLargestShape.bar_entry> sums{};
  model.layer(kBarEntry)(beat.data(), sums.data());
  std::array<int16_t, kLargestShape.bar_entry> entry;
  std::ranges::transform(sums, entry.begin(), [](float sum) { return ToSteps(Max(sum, 0)); });
  UpdateMemory(model.layer(kBarGates), model.layer(kBarRecurrent), entry.data(), memory_, memory_steps_.data());
  std::array<float, kRowsAtOnce> log_odds{};
  model.layer(kBarExit)(memory_steps_.data(), log_odds.data());
  return log_odds;
}

}  // namespace tactus::fw::neural
