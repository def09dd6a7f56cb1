#include "harness/labeller/decoder.h"

#include <gmock/gmock.h>

#include <cmath>

#include "harness/base/random.h"
#include "harness/labeller/bars.h"
#include "harness/labeller/trust.h"

namespace tactus::labeller {
namespace {

// What a network would believe that knew these beats.
std::vector<Belief> BeliefIn(const std::vector<int>& beat_rows) {
  std::vector<Belief> opinion(beat_rows.back());
  for (size_t beat = 0; beat + 1 < beat_rows.size(); ++beat) {
    const auto length = static_cast<float>(beat_rows[beat + 1] - beat_rows[beat]);
    for (int row = beat_rows[beat]; row < beat_rows[beat + 1]; ++row) {
      for (size_t phase = 0; phase < kPhases; ++phase) {
        const float turns = static_cast<float>(phase) / kPhases - static_cast<float>(row - beat_rows[beat]) / length;
        opinion[row].phase[phase] = -std::min(10.0F, 40 * std::abs(std::remainder(turns, 1.0F)));
      }
      for (size_t tempo = 0; tempo < kTempos; ++tempo)
        opinion[row].tempo[tempo] = -std::min(8.0F, 2 * std::abs(static_cast<float>(tempo) - TempoPlace(length)));
    }
  }
  return opinion;
}

std::vector<int> EvenBeats(int count, int interval_rows) {
  std::vector<int> rows(count);
  for (int beat = 0; beat < count; ++beat) rows[beat] = beat * interval_rows;
  return rows;
}

TEST(LabellerDecoder, FollowsAnyTempoAsItDriftsAndJumps) {
  Random random(1);
  for (int trial = 0; trial < 12; ++trial) {
    std::vector<int> truth = {0};
    double row = 0, interval = random.Uniform(32, 110);
    for (int beat = 0; beat < 50; ++beat) {
      interval = beat == 25 ? random.Uniform(32, 110) : interval * random.Uniform(0.99, 1.01);
      truth.push_back(static_cast<int>(row += interval));
    }
    const std::vector<int> found = DecodeBeats(BeliefIn(truth));
    for (const int beat : truth)
      EXPECT_TRUE(std::ranges::any_of(found, [&](int other) { return std::abs(other - beat) <= 5; })) << trial;
    EXPECT_LE(found.size(), truth.size() + 2) << trial;
  }
}

TEST(LabellerDecoder, KeepsTimeThroughAStretchOfWhichNothingIsKnownAndDoubtsIt) {
  const std::vector<int> truth = EvenBeats(61, 48);
  std::vector<Belief> opinion = BeliefIn(truth);
  std::fill(opinion.begin() + 1000, opinion.begin() + 2000, Belief{});
  const std::vector<int> found = DecodeBeats(opinion);
  EXPECT_EQ(found, truth);

  const std::vector<float> support = SupportFor(found, opinion);
  const std::vector<Window> doubtful = DoubtfulStretches(found, Sureness(found, support, support));
  ASSERT_EQ(doubtful.size(), 1U);
  EXPECT_NEAR(doubtful[0].start_s, 10, 2);
  EXPECT_NEAR(doubtful[0].end_s, 20, 2);
}

TEST(LabellerDecoder, GivesBeatsAroundEvenOneRow) {
  const std::vector<int> found = DecodeBeats(std::vector<Belief>(1));
  ASSERT_EQ(found.size(), 2U);
  EXPECT_LE(found.front(), 0);
  EXPECT_GE(found.back(), 1);
}

TEST(LabellerBars, PassOverOneFalseDownbeatAndFollowAChangeOfMetre) {
  const std::vector<int> downbeats = {1, 5, 9, 13, 17, 20, 23, 26, 29, 32};
  std::vector<Belief> opinion(34);
  for (Belief& belief : opinion) belief.downbeat = -4;
  for (const int row : downbeats) opinion[row].downbeat = 3;
  opinion[7].downbeat = 4;
  EXPECT_EQ(FindDownbeats(opinion, EvenBeats(34, 1)), downbeats);
}

}  // namespace
}  // namespace tactus::labeller
