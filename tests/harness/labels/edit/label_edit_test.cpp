#include "harness/labels/edit/label_edit.h"

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <algorithm>
#include <cmath>

#include "harness/base/errors.h"
#include "harness/base/random.h"
#include "harness/labels/intervals.h"
#include "tests/support/errors.h"

namespace tactus {
namespace {

using Action = LabelEdit::Action;
using ::testing::ElementsAre;

constexpr double kEditedSeconds = 5;

// Beats at 1, 1.5 ... 4.5 s, with bars from 1.5 s.
Labels ModelsLabels() {
  return {.beats_s = {1, 1.5, 2, 2.5, 3, 3.5, 4, 4.5},
          .downbeats_s = {{1.5, 3.5}},
          .origin = {.maker = LabelMaker::kModel, .tool = "net", .confidence = 0.4, .trusted = false}};
}

Labels Edited(const LabelEdit& edit, const Labels& labels = ModelsLabels()) {
  return ApplyEdit(labels, edit, kEditedSeconds);
}

TEST(LabelEdit, HalvesAndDoublesAroundTheDownbeat) {
  const Labels halved = Edited({.action = Action::kHalve});
  EXPECT_THAT(halved.beats_s, ElementsAre(1.5, 2.5, 3.5, 4.5));
  EXPECT_THAT(*halved.downbeats_s, ElementsAre(1.5));
  EXPECT_THAT(Edited({.action = Action::kHalve, .time_s = 2.1}).beats_s, ElementsAre(1, 2, 3, 4));
  const Labels doubled = Edited({.action = Action::kDouble});
  EXPECT_EQ(doubled.beats_s.size(), 15);
  EXPECT_THAT(*doubled.downbeats_s, ElementsAre(1.5, 2.5, 3.5, 4.5));
}

TEST(LabelEdit, PutsNoBeatIntoAPause) {
  const Labels paused = {.beats_s = {0.5, 1, 1.5, 4, 4.5}};
  EXPECT_THAT(Edited({.action = Action::kDouble}, paused).beats_s, ElementsAre(0.5, 0.75, 1, 1.25, 1.5, 4, 4.25, 4.5));
  EXPECT_THAT(Edited({.action = Action::kHalfBeat}, paused).beats_s, ElementsAre(0.75, 1.25, 1.75, 4.25, 4.75));
}

TEST(LabelEdit, MovesDownbeatsWithTheirBeatsAndOnlyWithinTheStretch) {
  const Labels nudged = Edited({.action = Action::kNudge, .stretch = Window{2.9, 99}, .nudge_ms = -20});
  EXPECT_THAT(nudged.beats_s, ElementsAre(1, 1.5, 2, 2.5, 2.98, 3.48, 3.98, 4.48));
  EXPECT_THAT(*nudged.downbeats_s, ElementsAre(1.5, 3.48));
}

TEST(LabelEdit, CountsBarsBothWaysFromTheNearestBeat) {
  EXPECT_THAT(*Edited({.action = Action::kDownbeat, .time_s = 3.1}).downbeats_s, ElementsAre(1, 3));
  EXPECT_THAT(*Edited({.action = Action::kDownbeat, .time_s = 2.4, .beats_per_bar = 3}).downbeats_s,
              ElementsAre(1, 2.5, 4));
}

TEST(LabelEdit, MarksStretches) {
  Labels labels = Edited({.action = Action::kUnscored, .stretch = Window{1, 4}});
  labels = Edited({.action = Action::kNoBeat, .stretch = Window{1.9, 2.6}}, labels);
  labels = Edited({.action = Action::kScored, .stretch = Window{3.5, 5}}, labels);
  EXPECT_THAT(labels.unscored, ElementsAre(Window{1, 1.9}, Window{2.6, 3.5}));
  EXPECT_THAT(labels.beats_s, ElementsAre(1, 1.5, 3, 3.5, 4, 4.5));
}

TEST(LabelEdit, MarksAChangeAsAPersonsButNotAVerdict) {
  EXPECT_EQ(Edited({.action = Action::kDouble}).origin, (LabelOrigin{.maker = LabelMaker::kPerson, .tool = "net"}));
  const LabelOrigin accepted = Edited({.action = Action::kAccept}).origin;
  EXPECT_EQ(accepted.maker, LabelMaker::kModel);
  EXPECT_EQ(accepted.review, LabelReview::kAccepted);
}

TEST(LabelEdit, SteadiesTapsAndScoresOnlyWhatWasTapped) {
  Random random(3);
  std::vector<double> taps_s;
  for (int beat = 0; beat < 60; ++beat) {
    if (beat != 20) taps_s.push_back(10 + 0.5 * beat + 0.025 * random.Normal());
  }
  taps_s.push_back(taps_s[5] + 0.06);  // a bounce
  const Labels labels = ApplyEdit(UnknownLabels(60), {.action = Action::kTap, .taps_s = taps_s}, 60);
  ASSERT_EQ(labels.beats_s.size(), 60);
  double squares = 0;
  for (int beat = 0; beat < 60; ++beat) squares += std::pow(labels.beats_s[beat] - 10 - 0.5 * beat, 2);
  EXPECT_LT(std::sqrt(squares / 60), 0.014);
  ASSERT_EQ(labels.unscored.size(), 2);
  EXPECT_NEAR(labels.unscored[0].end_s, 9.75, 0.05);
  EXPECT_NEAR(labels.unscored[1].start_s, 39.75, 0.05);
}

TEST(LabelEdit, RefusesWhatCannotBeDone) {
  EXPECT_INPUT_ERROR(Edited({.action = Action::kUnscored}), "choose a stretch");
  EXPECT_INPUT_ERROR(Edited({.action = Action::kNoBeat, .stretch = Window{3, 2}}), "end after");
  EXPECT_INPUT_ERROR(Edited({.action = Action::kNudge, .nudge_ms = 501}), "500");
  EXPECT_INPUT_ERROR(Edited({.action = Action::kTap, .taps_s = {1, 1, 1, 1}}), "beats a minute");
  EXPECT_INPUT_ERROR(Edited({.action = Action::kTap, .taps_s = {0, 0.5, 1, 4.5}}), "pause");
  EXPECT_INPUT_ERROR(Edited({.action = Action::kHalve}, UnknownLabels(kEditedSeconds)), "no beats");
  EXPECT_INPUT_ERROR(Edited({.action = Action::kAccept}, UnknownLabels(kEditedSeconds)), "no labels");
}

RC_GTEST_PROP(LabelEdit, AnyEditsLeaveSortedBeatsInsideTheTrack, ()) {
  const auto time_s = [] { return *rc::gen::inRange(0, 500) / 100.0; };
  Labels labels = ModelsLabels();
  for (int step = 0; step < 12; ++step) {
    const LabelEdit edit{.action = static_cast<Action>(*rc::gen::inRange(0, 9)),
                         .stretch = Window{time_s() / 2, 2.5 + time_s()},
                         .time_s = time_s(),
                         .nudge_ms = 200 * time_s() - 500,
                         .taps_s = {time_s(), time_s(), time_s(), time_s(), time_s()}};
    try {
      labels = Edited(edit, labels);
    } catch (const InputError&) {
      continue;
    }
    RC_ASSERT(std::ranges::all_of(Intervals(labels.beats_s), [](double gap_s) { return gap_s > 0; }));
    RC_ASSERT(TimesBetween(labels.beats_s, 0, kEditedSeconds).size() == labels.beats_s.size());
    RC_ASSERT(std::ranges::includes(labels.beats_s, labels.downbeats_s.value_or(std::vector<double>())));
  }
}

}  // namespace
}  // namespace tactus
