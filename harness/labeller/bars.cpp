// The Viterbi path through the places in a bar of three and in a bar of four, a step for each beat.

#include "harness/labeller/bars.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace tactus::labeller {
namespace {

// The bar of four comes first.
constexpr std::array<uint8_t, 7> kPlaceBefore = {3, 0, 1, 2, 6, 4, 5};
constexpr size_t kFirstOfThree = 4;
constexpr double kOddBarCost = 7;  // in log odds: a bar cut short, or a change of metre
constexpr double kTripleWeight = 0.1;

bool BeginsBar(size_t place) { return place == 0 || place == kFirstOfThree; }

}  // namespace

std::vector<int> FindDownbeats(std::span<const Belief> opinion, std::span<const int> beat_rows) {
  std::array<double, kPlaceBefore.size()> scores{};
  std::vector<std::array<uint8_t, kPlaceBefore.size()>> came_from(beat_rows.size(), kPlaceBefore);
  const auto best_place = [&] { return static_cast<uint8_t>(std::ranges::max_element(scores) - scores.begin()); };
  for (size_t beat = 0; beat < beat_rows.size(); ++beat) {
    const Belief& belief = opinion[beat_rows[beat]];
    const auto before = scores;
    const uint8_t best = best_place();
    for (size_t place = 0; place < scores.size(); ++place) {
      scores[place] = before[kPlaceBefore[place]];
      if (BeginsBar(place) && before[best] - kOddBarCost > scores[place]) {
        scores[place] = before[best] - kOddBarCost;
        came_from[beat][place] = best;
      }
      if (BeginsBar(place)) scores[place] += belief.downbeat;
      if (place >= kFirstOfThree) scores[place] += kTripleWeight * belief.triple;
    }
  }
  std::vector<int> downbeat_rows;
  size_t place = best_place();
  for (size_t beat = beat_rows.size(); beat-- > 0; place = came_from[beat][place]) {
    if (BeginsBar(place)) downbeat_rows.push_back(beat_rows[beat]);
  }
  std::ranges::reverse(downbeat_rows);
  return downbeat_rows;
}

}  // namespace tactus::labeller
