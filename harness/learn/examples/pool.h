#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <stop_token>
#include <vector>

#include "harness/learn/examples/example.h"

namespace tactus::learn {

// The latest of an endless row of examples. Each depends only on the seed and its number, so a run that is resumed
// finds the pool as it was.
class Pool {
 public:
  // About 400 MB.
  static constexpr size_t kMostGroups = 700;

  // `teacher` may be null; see TeachOnsets. No more than `groups` will be asked for.
  Pool(const SceneMixer& mixer, const Layers* teacher, size_t groups, uint64_t seed)
      : mixer_(mixer), teacher_(teacher), seed_(seed), ring_(std::min(groups, kMostGroups)) {}

  // Mixes on every core until the pool holds the groups just before number `end`. Throws Interrupted.
  void FillUpTo(size_t end, const std::stop_token& stop);
  const Example& Draw(Dice& dice) const;

  // From the pool if it is there.
  ExampleGroup Group(size_t number) const;

 private:
  const SceneMixer& mixer_;
  const Layers* teacher_;
  uint64_t seed_;
  size_t end_ = 0;
  std::vector<ExampleGroup> ring_;
};

}  // namespace tactus::learn
