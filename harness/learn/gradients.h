#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "harness/learn/examples/bar_example.h"
#include "harness/learn/examples/pool.h"
#include "harness/learn/network/beat_loss.h"

namespace tactus::learn {

// Works out the gradient of a batch on up to four cores. Its parts are added in a fixed order, so the number of cores
// does not change the sum. The result is valid until the next call.
class Gradients {
 public:
  explicit Gradients(const fw::neural::ModelShape& shape);

  const Layers& OfBeats(const Layers& layers, const Pool& pool, uint64_t seed);
  const Layers& OfBars(const Layers& layers, const std::vector<BarExample>& examples, uint64_t seed);

 private:
  static constexpr size_t kParts = 4;

  // Memory that is kept from step to step, one for each core.
  struct Workspace {
    Batch batch;
    BeatNetwork beats;
    BeatLoss loss;
    BarNetwork bars;
  };

  template <typename Work>
  const Layers& Mean(uint64_t seed, const Work& work);

  std::vector<Workspace> workspaces_;
  std::array<Layers, kParts> parts_;
};

}  // namespace tactus::learn
