#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "harness/learn/lesson.h"
#include "harness/learn/network/optimiser.h"

namespace tactus::learn {

// All that training has to remember between two steps. Every random draw follows from the number of the step.
struct Checkpoint {
  int step = 0;
  Layers layers;
  Moments moments;
  std::vector<CurvePoint> curve = {};

  std::string Bytes() const;
  // Changes nothing, and returns false, unless the bytes are whole and of layers like these.
  bool Restore(std::string_view bytes);
};

}  // namespace tactus::learn
