#pragma once

#include <cstddef>

#include "harness/learn/network/layer.h"

namespace tactus::learn {

// A gated recurrent unit over a few clips at once. Rows run through the clips, and then through time.
class Recurrence {
 public:
  // `gates` and `recurrent` give the shares of the input and of the memory in the gates.
  void Forward(const Layer& gates, const Layer& recurrent, ConstView inputs, size_t clips);

  // The memory after each step, and before it.
  ConstView after() const { return memory_.view().Rows(clips_, gates_.rows()); }
  ConstView before() const { return memory_.view().Rows(0, gates_.rows()); }

  // Between Forward and Backward, set the first of these. The second may then be added to.
  View slopes_after() { return slopes_.view().Rows(clips_, gates_.rows()); }
  View slopes_before() { return slopes_.view().Rows(0, gates_.rows()); }

  // Adds to the gradient of `recurrent`, and returns the slopes of the outputs of `gates`.
  ConstView Backward(const Layer& recurrent, Layer& gradient);

 private:
  size_t clips_ = 0;
  Matrix gates_, fed_back_;  // reset, update and candidate; Backward leaves their slopes here
  Matrix memory_, slopes_;
};

}  // namespace tactus::learn
