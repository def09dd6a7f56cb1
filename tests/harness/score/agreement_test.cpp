#include "harness/score/agreement.h"

#include <gtest/gtest.h>

#include "harness/score/scores.h"

namespace tactus {
namespace {

Events SteadyFlashes(double first_s, double period_s, int first_place = 1) {
  Events events;
  for (int beat = 0; first_s + beat * period_s < 30; ++beat)
    events.beats.push_back({first_s + beat * period_s, first_place == 0 ? 0 : (first_place - 1 + beat) % 4 + 1});
  return events;
}

TEST(Agreement, DevicesThatHitEveryBeatMayStillCountTheBarDifferently) {
  const Agreement same = AgreementOf(SteadyFlashes(0.1, 0.5), SteadyFlashes(0.13, 0.5), {0, 30});
  EXPECT_EQ(std::pair(same.flash_together(), same.share_the_bar()), std::pair(std::optional(1.0), std::optional(1.0)));
  Agreement shifted = AgreementOf(SteadyFlashes(0.1, 0.5), SteadyFlashes(0.1, 0.5, 3), {0, 30});
  EXPECT_EQ(shifted.flash_together(), 1);
  EXPECT_EQ(shifted.share_the_bar(), 0);
  EXPECT_EQ((shifted += same).share_the_bar(), 0.5);
}

TEST(Agreement, HasNoValueWhereThereIsNothingToAgreeOn) {
  EXPECT_FALSE(AgreementOf({}, {}, {0, 30}).flash_together());
  EXPECT_EQ(AgreementOf(SteadyFlashes(0.1, 0.5), {}, {0, 30}).flash_together(), 0);
  EXPECT_EQ(AgreementOf(SteadyFlashes(0.1, 0.5), SteadyFlashes(0.35, 0.5), {0, 30}).flash_together(), 0);
  EXPECT_FALSE(AgreementOf(SteadyFlashes(0.1, 0.5, 0), SteadyFlashes(0.1, 0.5), {0, 30}).share_the_bar());
}

TEST(OctaveF1, ForgivesHalfAndDoubleTempoButNotTheOffBeatOrJumping) {
  Labels labels;
  for (const BeatEvent& beat : SteadyFlashes(0.1, 0.5).beats) labels.beats_s.push_back(beat.time_s);
  const auto score = [&](const Events& events) { return *ScoreEvents(labels, {0, 30}, events).octave_f1; };
  EXPECT_EQ(score(SteadyFlashes(0.1, 0.5)), 1);
  EXPECT_EQ(score(SteadyFlashes(0.1, 1)), 1);
  EXPECT_EQ(score(SteadyFlashes(0.6, 1)), 1);
  EXPECT_GT(score(SteadyFlashes(0.1, 0.25)), 0.99);
  EXPECT_LT(score(SteadyFlashes(0.35, 0.5)), 0.1);
  Events jumping = SteadyFlashes(0.1, 0.25);
  std::erase_if(jumping.beats, [](const BeatEvent& beat) { return beat.time_s > 17 && beat.beat_in_bar != 1; });
  EXPECT_LT(score(jumping), 0.8);
}

TEST(OctaveF1, CountsAnewAfterABreak) {
  const Labels labels{.beats_s = {6, 6.5, 7, 7.5, 8, 20, 20.5, 21, 21.5}};
  const Events halved{{{6, 0}, {7, 0}, {8, 0}, {20, 0}, {21, 0}}, {}, {}};
  EXPECT_EQ(ScoreEvents(labels, {0, 30}, halved).octave_f1, 1);
}

}  // namespace
}  // namespace tactus
