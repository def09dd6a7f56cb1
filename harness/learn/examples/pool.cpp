#include "harness/learn/examples/pool.h"

#include <algorithm>

#include "harness/base/errors.h"
#include "harness/base/parallel.h"
#include "harness/learn/network/wide.h"

namespace tactus::learn {

void Pool::FillUpTo(size_t end, const std::stop_token& stop) {
  const size_t first = std::max(end_, end - std::min(end, kMostGroups));
  ParallelFor(end - first, [&](size_t index) {
    if (stop.stop_requested()) throw Interrupted();
    ring_[(first + index) % kMostGroups] = Group(first + index);
  });
  end_ = end;
}

const Example& Pool::Draw(Dice& dice) const {
  const ExampleGroup& group = ring_[dice.Below(std::min(end_, kMostGroups))];
  return group[dice.Below(kGroupClips)];
}

ExampleGroup Pool::Group(size_t number) const {
  if (number < end_ && number + kMostGroups >= end_) return ring_[number % kMostGroups];
  const NoDenormals quickly;
  Dice dice(SubSeed(seed_, number));
  ExampleGroup group;
  for (Example& example : group) example = Hear(dice, mixer_.Mix(dice));
  if (teacher_ != nullptr) TeachOnsets(*teacher_, group);
  return group;
}

}  // namespace tactus::learn
