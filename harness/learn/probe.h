#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "harness/learn/examples/example.h"

namespace tactus::learn {

// Fixed scenes at a party, on which a network's progress is followed.
class Probe {
 public:
  Probe(const SceneMixer& mixer, size_t groups, uint64_t seed);

  // The decoder's mean belief in the right tempo and phase, or 0 without any music that has a beat.
  double RightBelief(const Layers& layers) const;

 private:
  std::vector<ExampleGroup> groups_;
};

}  // namespace tactus::learn
