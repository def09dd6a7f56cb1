// Hidden weights follow Muon (Jordan et al., 2024): momentum whose steps are made orthogonal, from which small matrices
// learn much faster. The rest follow Adam (Kingma and Ba, 2015). Weights decay towards those that training began from,
// and not towards zero, so what no example bears on is kept: Li, Grandvalet and Davoine (2018).

#include "harness/learn/network/optimiser.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "firmware/base/math.h"

namespace tactus::learn {
namespace {

constexpr float kLongestGradient = 2;
constexpr float kMuonForgetting = 0.08F;
constexpr float kPullHome = 0.1F;
constexpr float kAdamRateShare = 0.4F;
constexpr float kAdamMeanKept = 0.9F;
constexpr float kAdamSquareKept = 0.98F;

float SumOfSquares(std::span<const float> values) {
  return fw::SumOf(values.size(), [&](size_t i) { return fw::Square(values[i]); });
}

bool IsOutputLayer(size_t layer) {
  return layer == fw::neural::kSlow || layer == fw::neural::kFast || layer == fw::neural::kExpectation ||
         layer == fw::neural::kBarExit;
}

// Brings every singular value of a wide matrix near to 1, by the Newton-Schulz iteration.
void Orthogonalise(Matrix& wide) {
  constexpr float kLinear = 3.4445F, kCubic = -4.775F, kQuintic = 2.0315F;
  const float scale = 1 / (std::sqrt(SumOfSquares(wide.values())) + 1e-12F);
  for (float& value : wide.values()) value *= scale;
  Matrix gram(wide.rows(), wide.rows()), factor = gram, next = wide;
  for (int round = 0; round < 5; ++round) {
    SetProduct(gram.view(), wide.view(), Matrix(wide.view().Transposed()).view());
    SetProduct(factor.view(), gram.view(), gram.view());
    std::ranges::transform(factor.values(), gram.values(), factor.values().begin(),
                           [](float squared, float plain) { return kQuintic * squared + kCubic * plain; });
    for (size_t i = 0; i < factor.rows(); ++i) factor[i][i] += kLinear;
    SetProduct(next.view(), factor.view(), wide.view());
    std::swap(wide, next);
  }
}

void MuonStep(ConstView gradient, ConstView home, float scale, float rate, View momentum, View weights) {
  Matrix change(weights.rows, weights.columns);
  for (size_t row = 0; row < weights.rows; ++row) {
    for (size_t column = 0; column < weights.columns; ++column) {
      const float slope = scale * gradient[row][column];
      momentum[row][column] = fw::Lerp(momentum[row][column], slope, kMuonForgetting);
      change[row][column] = fw::Lerp(momentum[row][column], slope, kMuonForgetting);
    }
  }
  const bool narrows = weights.rows > weights.columns;
  if (narrows) change = Matrix(change.view().Transposed());
  Orthogonalise(change);
  if (narrows) change = Matrix(change.view().Transposed());
  const float size = narrows ? 1 : std::sqrt(static_cast<float>(weights.columns) / static_cast<float>(weights.rows));
  for (size_t row = 0; row < weights.rows; ++row) {
    for (size_t column = 0; column < weights.columns; ++column)
      weights[row][column] -=
          rate * (kPullHome * (weights[row][column] - home[row][column]) + size * change[row][column]);
  }
}

}  // namespace

bool BelongsTo(size_t layer, Network network) {
  return (layer >= fw::neural::kBarEntry && layer <= fw::neural::kBarExit) == (network == Network::kBars);
}

void Descend(Network network, const Layers& gradients, const Layers& home, int step, float rate, Moments& moments,
             Layers& layers) {
  float squares = 0;
  for (size_t index = 0; index < layers.size(); ++index)
    squares += BelongsTo(index, network) ? SumOfSquares(gradients[index].values()) : 0;
  if (!std::isfinite(squares)) throw std::runtime_error("training diverged: its gradient is no longer finite");
  const float scale = kLongestGradient / std::max(std::sqrt(squares), kLongestGradient);
  const auto mean_share = static_cast<float>(1 - std::pow(kAdamMeanKept, step + 1));
  const auto square_share = static_cast<float>(1 - std::pow(kAdamSquareKept, step + 1));

  for (size_t index = 0; index < layers.size(); ++index) {
    if (!BelongsTo(index, network)) continue;
    Layer& layer = layers[index];
    const bool hidden = !IsOutputLayer(index);
    if (hidden)
      MuonStep(gradients[index].weights(), home[index].weights(), scale, rate, moments.means[index].weights(),
               layer.weights());
    const std::span<float> values = layer.values(), means = moments.means[index].values();
    const std::span<float> mean_squares = moments.squares[index].values();
    for (size_t i = hidden ? layer.inputs() * layer.columns() : 0; i < values.size(); ++i) {
      const float slope = scale * gradients[index].values()[i];
      means[i] = fw::Lerp(slope, means[i], kAdamMeanKept);
      mean_squares[i] = fw::Lerp(slope * slope, mean_squares[i], kAdamSquareKept);
      values[i] -= kAdamRateShare * rate * means[i] / mean_share / (std::sqrt(mean_squares[i] / square_share) + 1e-8F);
    }
  }
}

float RateShare(int step, int steps) {
  constexpr float kWarmUpSteps = 40, kCoolingShare = 0.7F, kLastShare = 0.01F;
  const float left = 1 - static_cast<float>(step) / static_cast<float>(steps);
  return std::min({static_cast<float>(step + 1) / kWarmUpSteps, 1.0F, kLastShare + left / kCoolingShare});
}

}  // namespace tactus::learn
