// The gated recurrent unit of firmware/rhythm/neural/gated_memory.h, and its gradient by back-propagation through time
// (Werbos, 1990).

#include "harness/learn/network/recurrence.h"

#include "firmware/rhythm/neural/gated_memory.h"
#include "harness/learn/network/wide.h"

namespace tactus::learn {
namespace {

// `gates` comes as the input's share, and leaves as the gates' values.
[[gnu::always_inline]] inline void StepForward(size_t units, float* __restrict gates, const float* __restrict fed_back,
                                               const float* __restrict before, float* __restrict after) {
  for (size_t i = 0; i < 2 * units; ++i) gates[i] = fw::neural::RationalSigmoid(gates[i] + fed_back[i]);
  float* __restrict candidates = gates + 2 * units;
  for (size_t i = 0; i < units; ++i) {
    candidates[i] = fw::neural::RationalTanh(candidates[i] + gates[i] * fed_back[2 * units + i]);
    after[i] = fw::Lerp(candidates[i], before[i], gates[units + i]);
  }
}

// The values of one row's reset gates, update gates and candidates.
struct GateRow {
  float *reset, *update, *candidate;

  GateRow(float* row, size_t units) : reset(row), update(row + units), candidate(row + 2 * units) {}
};

[[gnu::always_inline]] inline void StepBackward(size_t units, GateRow gates, GateRow fed_back, const float* before,
                                                const float* slopes_after, float* slopes_before) {
#ifdef __clang__
#pragma clang loop vectorize(assume_safety)
#else
#pragma GCC ivdep
#endif
  for (size_t i = 0; i < units; ++i) {
    const float reset = gates.reset[i], update = gates.update[i], candidate = gates.candidate[i];
    const float of_candidate = slopes_after[i] * (1 - update) * (1 - candidate * candidate);
    fed_back.reset[i] = gates.reset[i] = of_candidate * fed_back.candidate[i] * reset * (1 - reset);
    fed_back.update[i] = gates.update[i] = slopes_after[i] * (before[i] - candidate) * update * (1 - update);
    gates.candidate[i] = of_candidate;
    fed_back.candidate[i] = of_candidate * reset;
    slopes_before[i] += slopes_after[i] * update;
  }
}

}  // namespace

void Recurrence::Forward(const Layer& gates, const Layer& recurrent, ConstView inputs, size_t clips) {
  const size_t units = recurrent.inputs();
  clips_ = clips;
  const View values = gates_.Resize(inputs.rows, 3 * units), fed_back = fed_back_.Resize(inputs.rows, 3 * units);
  const View memory = memory_.Resize(inputs.rows + clips, units);
  slopes_.Resize(inputs.rows + clips, units);
  Apply(gates, inputs, values);
  for (size_t first = 0; first < inputs.rows; first += clips) {
    Apply(recurrent, memory.Rows(first, clips), fed_back.Rows(first, clips));
    RunWide([=] {
      for (size_t row = first; row < first + clips; ++row)
        StepForward(units, values[row], fed_back[row], memory[row], memory[row + clips]);
    });
  }
}

ConstView Recurrence::Backward(const Layer& recurrent, Layer& gradient) {
  const size_t units = recurrent.inputs(), clips = clips_;
  const Matrix backwards(recurrent.weights().Transposed());
  const View values = gates_.view(), fed_back = fed_back_.view(), memory = memory_.view(), slopes = slopes_.view();
  for (size_t end = values.rows; end > 0; end -= clips) {
    RunWide([=] {
      for (size_t row = end - clips; row < end; ++row) {
        StepBackward(units, {values[row], units}, {fed_back[row], units}, memory[row], slopes[row + clips],
                     slopes[row]);
      }
    });
    AddProduct(slopes.Rows(end - clips, clips), fed_back.Rows(end - clips, clips), backwards.view());
  }
  AddGradient(gradient, 0, before(), fed_back);
  return values;
}

}  // namespace tactus::learn
