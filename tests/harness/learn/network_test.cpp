#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "firmware/rhythm/neural/bar_network.h"
#include "firmware/rhythm/neural/network.h"
#include "harness/base/random.h"
#include "harness/learn/network/bar_network.h"
#include "harness/learn/network/beat_loss.h"
#include "harness/learn/network/optimiser.h"

namespace tactus::learn {
namespace {

constexpr fw::neural::ModelShape kOddShape = {24, 16, 3, 24, 16, 24};

Matrix RandomMatrix(Random& random, size_t rows, size_t columns) {
  Matrix matrix(rows, columns);
  for (float& value : matrix.values()) value = static_cast<float>(random.Normal());
  return matrix;
}

// One clip has no music, and another a stretch of which nothing is known.
Batch RandomBatch(Random& random) {
  Batch batch;
  batch.Resize(4, 64);
  batch.features = RandomMatrix(random, batch.features.rows(), batch.features.columns());
  for (size_t row = 0; row < batch.targets.size(); ++row) {
    const size_t clip = row % batch.clips, step = row / batch.clips;
    Target& target = batch.targets[row];
    if (clip == 1 && step > 20 && step < 40) continue;
    target.rhythmic = target.musical = clip == 3 ? 0 : 1;
    for (float& activation : target.activations) activation = static_cast<float>(random.Uniform());
    if (clip == 3) continue;
    target.bpm = 80 + 35 * static_cast<float>(clip);
    const float beats = static_cast<float>(step) * fw::neural::kStepSeconds * target.bpm / 60;
    target.phase = fw::Fraction(beats);
    target.beat_in_bar = static_cast<int8_t>(static_cast<int>(beats) % 4);
  }
  return batch;
}

// Compares `gradient` with central differences along it, and along a random direction.
void ExpectSlopes(Random& random, std::span<float> values, std::span<const float> gradient, double length,
                  const std::function<double()>& loss) {
  const std::vector<float> before(values.begin(), values.end());
  double size = 0;
  for (const float slope : gradient) size += slope * slope;
  size = std::sqrt(size);
  ASSERT_GT(size, 0);
  for (const bool along : {true, false}) {
    std::vector<double> direction(values.size());
    double expected = 0;
    for (size_t i = 0; i < values.size(); ++i) {
      direction[i] = along ? gradient[i] / size : random.Normal() / std::sqrt(values.size());
      expected += direction[i] * gradient[i];
    }
    const auto loss_at = [&](double distance) {
      for (size_t i = 0; i < values.size(); ++i) values[i] = static_cast<float>(before[i] + distance * direction[i]);
      return loss();
    };
    EXPECT_NEAR((loss_at(length) - loss_at(-length)) / (2 * length), expected, 0.02 * size);
  }
  std::ranges::copy(before, values.begin());
}

void ExpectLayerSlopes(Random& random, Network network, Layers& layers, const Layers& gradients,
                       const std::function<double()>& loss) {
  for (size_t index = 0; index < layers.size(); ++index) {
    if (!BelongsTo(index, network)) continue;
    SCOPED_TRACE(index);
    const size_t weights = layers[index].inputs() * layers[index].columns();
    ExpectSlopes(random, layers[index].values().first(weights), gradients[index].values().first(weights), 0.02, loss);
    ExpectSlopes(random, layers[index].values().subspan(weights), gradients[index].values().subspan(weights), 0.02,
                 loss);
  }
}

TEST(Matrix, MultipliesEveryShapeAsThePlainSumDoes) {
  Random random(1);
  for (int trial = 0; trial < 60; ++trial) {
    const size_t rows = 1 + random.Below(100), depth = 1 + random.Below(200), columns = 8 * (1 + random.Below(5));
    const Matrix plain = RandomMatrix(random, rows, depth), turned = RandomMatrix(random, depth, rows);
    const Matrix right = RandomMatrix(random, depth, columns), start = RandomMatrix(random, 1, columns);
    const ConstView left =
        trial % 2 == 0 ? plain.view().Columns(0, depth) : turned.view().Columns(0, rows).Transposed();
    Matrix product(rows, columns);
    Multiply(product.view(), start.view(), left, right.view());
    for (size_t row = 0; row < rows; ++row) {
      const size_t column = random.Below(columns);
      double sum = start[0][column];
      for (size_t i = 0; i < depth; ++i) sum += left[row][i * left.column_step] * right[i][column];
      ASSERT_NEAR(product[row][column], sum, 1e-3) << rows << " by " << depth << " by " << columns;
    }
  }
}

TEST(Gradient, OfTheDecodersLossIsItsSlope) {
  Random random(2);
  const Batch batch = RandomBatch(random);
  Matrix evidence = RandomMatrix(random, batch.targets.size(), kOpinionColumns);
  Matrix slopes(evidence.rows(), kOpinionColumns), unused = slopes;
  DecoderLoss decoder;
  decoder.Measure(batch, evidence.view(), slopes.view());
  ExpectSlopes(random, evidence.values(), slopes.values(), 0.5,
               [&] { return decoder.Measure(batch, evidence.view(), unused.view()).loss; });
}

TEST(Gradient, OfEveryLayerOfTheBeatNetworkIsItsSlope) {
  Random random(3);
  const Batch batch = RandomBatch(random);
  Layers layers = RandomLayers(kOddShape, 4), gradients = ZeroLayers(kOddShape);
  for (float& weight : layers[fw::neural::kSlow].values()) weight *= 10;
  BeatNetwork network;
  BeatLoss loss;
  const auto measure = [&] { return loss.Measure(batch, network.Forward(layers, batch)).loss; };
  measure();
  network.Backward(layers, batch, loss.slopes(), gradients);
  ExpectLayerSlopes(random, Network::kBeats, layers, gradients, measure);
}

TEST(Gradient, OfEveryLayerOfTheBarNetworkIsItsSlope) {
  Random random(5);
  BarBatch batch = {3, RandomMatrix(random, 60, fw::neural::kBeatSummaryValues), {}};
  while (batch.places.size() < 60) batch.places.push_back(static_cast<int8_t>(static_cast<int>(random.Below(5)) - 1));
  Layers layers = RandomLayers(kOddShape, 6), gradients = ZeroLayers(kOddShape), unused = gradients;
  BarNetwork network;
  network.Learn(layers, batch, gradients);
  ExpectLayerSlopes(random, Network::kBars, layers, gradients, [&] { return network.Learn(layers, batch, unused); });
}

// Whole steps of the features, as the firmware has them, and the same in units.
template <size_t Count>
std::array<int16_t, Count> DrawFeatures(Random& random, float* units) {
  std::array<int16_t, Count> steps{};
  for (size_t i = 0; i < Count; ++i) {
    steps[i] = static_cast<int16_t>(random.Below(24));
    units[i] = static_cast<float>(steps[i]) / fw::neural::kFeatureStepsPerUnit;
  }
  return steps;
}

TEST(Networks, SayWhatTheFirmwaresDo) {
  for (const ModelFile& model : {ModelFile::Shipped(), Quantise(ModelOf(RandomLayers(kOddShape, 7), kOddShape), "")}) {
    Random random(8);
    const Layers layers = LayersOf(ToFloats(model));
    Batch batch;
    batch.Resize(1, 40);
    fw::neural::Network chip(model.view());
    std::array<float, kActivationCount> activations{};
    for (size_t frame = 0; frame < 80; ++frame)
      activations = chip.Update(DrawFeatures<kFeatures>(random, batch.features[frame / 2] + frame % 2 * kFeatures));
    BeatNetwork network;
    const Outputs& outputs = network.Forward(layers, batch);
    const auto* verdict = reinterpret_cast<const float*>(chip.verdict());
    for (size_t i = 0; i < fw::neural::kVerdictValues; ++i) EXPECT_NEAR(outputs.verdicts[39][i], verdict[i], 0.05) << i;
    for (size_t i = 0; i < kActivationCount; ++i)
      EXPECT_NEAR(outputs.activations[39][kActivationCount + i], activations[i], 0.05) << i;

    BarBatch beats = {1, Matrix(10, fw::neural::kBeatSummaryValues), {}};
    fw::neural::BarNetwork chip_bars;
    std::array<float, fw::neural::kRowsAtOnce> places{};
    for (size_t beat = 0; beat < 10; ++beat)
      places =
          chip_bars.Update(model.view(), DrawFeatures<fw::neural::kBeatSummaryValues>(random, beats.summaries[beat]));
    const Matrix odds = BarNetwork().Forward(layers, beats);
    for (size_t i = 0; i < fw::neural::kBarPlaces; ++i) EXPECT_NEAR(odds[9][i], places[i], 0.05) << i;
  }
}

TEST(Optimiser, LearnsABatchByHeartAndLeavesTheOtherNetworkAlone) {
  Random random(9);
  const Batch batch = RandomBatch(random);
  const Layers first = RandomLayers(kOddShape, 10);
  Layers layers = first;
  Moments moments = {ZeroLayers(kOddShape), ZeroLayers(kOddShape)};
  BeatNetwork network;
  BeatLoss loss;
  std::vector<DecoderLoss::Sums> sums;
  for (int step = 0; step < 120; ++step) {
    Layers gradients = ZeroLayers(kOddShape);
    sums.push_back(loss.Measure(batch, network.Forward(layers, batch)));
    network.Backward(layers, batch, loss.slopes(), gradients);
    Descend(Network::kBeats, gradients, first, step, 0.03F * RateShare(step, 120), moments, layers);
  }
  EXPECT_LT(sums.back().loss, 0.7 * sums.front().loss);
  EXPECT_GT(sums.back().right_belief, 5 * sums.front().right_belief);
  EXPECT_TRUE(std::ranges::equal(layers[fw::neural::kBarEntry].values(), first[fw::neural::kBarEntry].values()));
}

TEST(Optimiser, RefusesAGradientThatIsNotFinite) {
  Layers layers = RandomLayers(kOddShape, 11), gradients = ZeroLayers(kOddShape);
  Moments moments = {gradients, gradients};
  gradients[fw::neural::kMerge][0][0] = NAN;
  EXPECT_THROW(Descend(Network::kBeats, gradients, layers, 0, 0.01F, moments, layers), std::runtime_error);
}

}  // namespace
}  // namespace tactus::learn
