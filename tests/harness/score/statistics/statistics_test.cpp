#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <cmath>
#include <vector>

#include "harness/base/random.h"
#include "harness/score/statistics/distributions.h"
#include "harness/score/statistics/paired_scores.h"
#include "harness/score/statistics/response_surface.h"
#include "harness/score/statistics/variance.h"

namespace tactus {
namespace {

// Every candidate on every track, moving to the next device from track to track.
template <typename Score>
std::vector<Observation> Rotated(size_t candidates, size_t tracks, size_t devices, Score score) {
  std::vector<Observation> observations;
  for (size_t track = 0; track < tracks; ++track) {
    for (size_t candidate = 0; candidate < candidates; ++candidate) {
      Observation& observation =
          observations.emplace_back(Observation{candidate, track, (candidate + track) % devices});
      observation.score = score(observation);
    }
  }
  return observations;
}

TEST(Distributions, AgreeWithPrintedTables) {
  EXPECT_NEAR(CriticalT(0.05, 1), 12.706, 1e-3);
  EXPECT_NEAR(CriticalT(0.05, 24), 2.064, 1e-3);
  EXPECT_NEAR(CriticalT(0.001, 10), 4.587, 1e-3);
  EXPECT_NEAR(TwoSidedP(-2.228, 10), 0.05, 1e-4);
  EXPECT_NEAR(FisherP(3.098, 3, 20), 0.05, 1e-4);
}

TEST(Estimates, GiveStudentsInterval) {
  const Estimate estimate = EstimateMean(std::vector<double>{1, 2, 3, 4, 5});
  EXPECT_NEAR(estimate.IntervalAt().low, 1.0368, 1e-4);
  EXPECT_NEAR(estimate.IntervalAt().high, 4.9632, 1e-4);
  EXPECT_NEAR(estimate.PValue(), 0.01324, 1e-5);
}

TEST(Estimates, ClaimNothingFromOneValueOrNone) {
  for (const std::vector<double>& values : {std::vector<double>{}, std::vector<double>{0.7}}) {
    EXPECT_EQ(EstimateMean(values).PValue(), 1);
    EXPECT_TRUE(std::isinf(EstimateMean(values).IntervalAt().high));
  }
}

TEST(Estimates, NeedThirtyFourPairsForHalfADeviation) { EXPECT_EQ(TracksNeeded(0.5, 1, 0.05), 34); }

TEST(Estimates, CorrelateOnlyWhatVaries) {
  const std::vector<double> rising = {1, 2, 3};
  EXPECT_NEAR(*CorrelationOf(rising, std::vector<double>{6, 4, 2}), -1, 1e-12);
  EXPECT_FALSE(CorrelationOf(rising, std::vector<double>{5, 5, 5}));
}

RC_GTEST_PROP(PairedComparison, IsBlindToTrackAndDeviceOffsets, (uint64_t seed)) {
  const size_t candidates = *rc::gen::inRange<size_t>(2, 9);
  const size_t tracks = *rc::gen::inRange<size_t>(15, 30);
  const size_t devices = *rc::gen::inRange<size_t>(1, 6);
  const auto offset = [&](size_t part) { return Random(SubSeed(seed, part)).Uniform(-0.3, 0.3); };
  const auto observations = Rotated(candidates, tracks, devices, [&](const Observation& o) {
    return 0.05 * o.candidate + offset(o.device) + offset(100 + o.track);
  });
  const Estimate gain = PairedScores(observations, candidates).Difference(1, 0);
  RC_ASSERT(std::abs(gain.mean - 0.05) < 0.002);
  RC_ASSERT(gain.standard_error < 0.005);
}

TEST(PairedComparison, DoesNotCreditACandidateWithItsOnlyDevice) {
  Random random(1);
  std::vector<Observation> observations;
  for (size_t track = 0; track < 25; ++track) {
    for (size_t own = 0; own < 2; ++own) observations.push_back({own, track, own, 0.1 * own + 0.05 * random.Normal()});
  }
  EXPECT_GT(PairedScores(observations, 2).Difference(1, 0).PValue(), kAlpha);
}

TEST(PairedComparison, DoesNotTakeTwoEqualHairsbreadthsForProof) {
  const auto observations = Rotated(2, 2, 1, [](const Observation& o) { return 0.005 * o.candidate; });
  EXPECT_GT(PairedScores(observations, 2).Difference(1, 0).PValue(), kAlpha);
}

TEST(Variance, IsSplitIntoItsKnownParts) {
  Random random(2);
  std::vector<double> device_effects(60);
  for (double& effect : device_effects) effect = 0.05 * random.Normal();
  std::vector<Observation> observations;
  for (size_t track = 0; track < 200; ++track) {
    const double track_effect = 0.2 * random.Normal();
    for (size_t device = 0; device < device_effects.size(); ++device) {
      const double cell = track_effect + device_effects[device] + 0.03 * random.Normal();
      for (int repeat = 0; repeat < 2; ++repeat)
        observations.push_back({0, track, device, cell + 0.1 * random.Normal()});
    }
  }
  const VarianceComponents parts = SplitVariance(observations);
  EXPECT_NEAR(std::sqrt(*parts.track), 0.2, 0.025);
  EXPECT_NEAR(std::sqrt(*parts.device), 0.05, 0.01);
  EXPECT_NEAR(std::sqrt(*parts.device_by_track), 0.03, 0.005);
  EXPECT_NEAR(std::sqrt(*parts.repeat), 0.1, 0.002);
}

TEST(Variance, LeavesOutWhatTheDesignCannotShow) {
  const VarianceComponents parts = SplitVariance(std::vector<Observation>{{0, 0, 0, 0.2}, {0, 1, 0, 0.6}});
  EXPECT_NEAR(*parts.track, 0.08, 1e-12);
  EXPECT_FALSE(parts.device || parts.repeat || parts.unexplained);
}

TEST(Variance, FindsAnInteractionOnlyWhereThereIsOne) {
  Random random(3);
  const auto test = [&](double twist) {
    std::vector<std::vector<double>> rows(20, {0, 0.1, 0.2, 0.3 + twist});
    for (auto& row : rows) {
      for (double& score : row) score += 0.05 * random.Normal();
    }
    return TestInteraction(rows, std::vector<size_t>{2, 2});
  };
  EXPECT_GT(test(0).p_value, kAlpha);
  const Interaction twisted = test(0.2);
  EXPECT_LT(twisted.p_value, 1e-6);
  EXPECT_NEAR(twisted.size, 0.05, 0.015);
}

TEST(Surface, FindsThePeakThroughTrackAndDeviceOffsets) {
  Random random(4);
  std::vector<SurfaceSample> samples;
  for (size_t take = 0; take < 400; ++take) {
    const Levels levels = {random.Below(20), random.Below(3), random.Below(20)};
    const double truth = -0.3 * std::abs(levels[0] - 6.0) / 10 + (levels[1] == 1 ? 0.1 : 0);
    const size_t track = take / 4 % 15;
    samples.push_back({levels, track, take % 4, truth + 0.04 * track - 0.1 * (take % 4) + 0.05 * random.Normal()});
  }
  const ResponseSurface surface({{20, true}, {3, false}, {20, true}}, samples);
  const Levels peak = surface.Peak({19, 0, 0});
  EXPECT_NEAR(peak[0], 6, 1);
  EXPECT_EQ(peak[1], 1);
  EXPECT_TRUE(surface.InfluenceOf(0).is_clear);
  EXPECT_LT(surface.InfluenceOf(2).alone, 0.01);
}

}  // namespace
}  // namespace tactus
