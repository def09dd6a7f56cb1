// The decoder's forward pass as a loss, so that the network learns to give the evidence that the decoder needs.

#include <vector>

#include "firmware/rhythm/neural/beat_grid.h"

namespace {

namespace neural = tactus::fw::neural;
using neural::Grid, neural::kPhases, neural::kTempos;
using tactus::fw::SumOf;

constexpr float kDriftShare = 0.04F;
constexpr float kJumpChance = 3e-4F;
// Bounds what a mislabelled or hopeless clip can cost. F1 does not care how sure a wrong guess was.
constexpr float kLeastBelief = 0.02F;
constexpr size_t kStates = kTempos * kPhases;

float* Flat(Grid& grid) { return grid[0].data(); }

void RotateAll(Grid& grid, float strides) {
  for (size_t tempo = 0; tempo < kTempos; ++tempo)
    neural::Rotate(grid[tempo], strides * neural::kStrideSteps * neural::kBinsPerStep[tempo], 1);
}

}  // namespace

// For one clip. `evidence` holds the log likelihood of each state at the end of each stride, and is overwritten with
// the gradient of the loss: the weighted sum of -log(belief in the right states), which are given by their tempo and
// phase.
extern "C" float FilterLoss(size_t strides, Grid* evidence, const float* right_tempos, const float* right_phases,
                            const float* weights) {
  std::vector<Grid> priors(strides);
  Grid belief{};
  for (size_t stride = 0; stride < strides; ++stride) {
    RotateAll(belief, 1);
    neural::Drift(belief, kDriftShare, (stride == 0 ? 1 : kJumpChance) / kStates);
    priors[stride] = belief;
    float *now = Flat(belief), *kept = Flat(evidence[stride]);
    for (size_t i = 0; i < kStates; ++i) now[i] *= tactus::fw::Exp(tactus::fw::Clamp(kept[i], -30, 30));
    const float scale = 1 / SumOf(kStates, [&](size_t i) { return now[i]; });
    for (size_t i = 0; i < kStates; ++i) kept[i] = now[i] *= scale;
  }

  float loss = 0;
  Grid gradient{};
  for (size_t stride = strides; stride-- > 0;) {
    const float *tempos = right_tempos + stride * kTempos, *phases = right_phases + stride * kPhases;
    float right = kLeastBelief;
    for (size_t tempo = 0; tempo < kTempos; ++tempo)
      right += tempos[tempo] * SumOf(kPhases, [&](size_t i) { return phases[i] * evidence[stride][tempo][i]; });
    loss -= weights[stride] * tactus::fw::Log(right);
    for (size_t tempo = 0; tempo < kTempos; ++tempo) {
      for (size_t i = 0; i < kPhases; ++i) gradient[tempo][i] -= weights[stride] / right * tempos[tempo] * phases[i];
    }
    float *slope = Flat(gradient), *posterior = Flat(evidence[stride]), *prior = Flat(priors[stride]);
    const float mean = SumOf(kStates, [&](size_t i) { return slope[i] * posterior[i]; });
    for (size_t i = 0; i < kStates; ++i) {
      posterior[i] *= slope[i] - mean;
      slope[i] = posterior[i] / prior[i];
    }
    neural::Drift(gradient, kDriftShare, 0);
    RotateAll(gradient, -1);
  }
  return loss;
}
