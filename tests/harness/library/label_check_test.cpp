#include "harness/library/check/label_check.h"

#include <gmock/gmock.h>

#include "harness/library/check/attacks.h"
#include "harness/library/patterns/built_in.h"
#include "harness/library/patterns/synthesiser.h"

namespace tactus::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

// Good labels, for each test to spoil in its own way.
class LabelCheckTest : public ::testing::Test {
 protected:
  LabelCheckTest() { Use(BuiltInPattern("full-mix")); }

  void Use(const Pattern& pattern) {
    const Sequence sequence = SequencePattern(pattern);
    track_.labels = sequence.labels;
    track_.window.end_s = track_.duration_s = sequence.duration_s;
    audio_ = Synthesise(sequence, kAttackAnalysisRateHz);
  }
  void Shift(double by_s) {
    for (double& time_s : beats_s_) time_s += by_s;
  }
  std::vector<std::string> Kinds() const {
    std::vector<std::string> kinds;
    for (const LabelWarning& warning : CheckLabels(track_, audio_).warnings) kinds.push_back(warning.kind);
    return kinds;
  }

  Track track_;
  Audio audio_;
  std::vector<double>& beats_s_ = track_.labels.beats_s;
};

TEST_F(LabelCheckTest, MeasuresEarlyAndLate) {
  EXPECT_THAT(Kinds(), IsEmpty());
  Shift(0.06);
  EXPECT_THAT(Kinds(), ElementsAre("late"));
  EXPECT_NEAR(*CheckLabels(track_, audio_).offset_ms, 60, 4);
  Shift(-0.095);
  EXPECT_THAT(Kinds(), ElementsAre("early"));
  EXPECT_NEAR(*CheckLabels(track_, audio_).offset_ms, -35, 4);
}

TEST_F(LabelCheckTest, FindsLabelsOffTheBeat) {
  Shift(-30.0 / 126);
  EXPECT_THAT(Kinds(), ElementsAre("off-beat"));
}

TEST_F(LabelCheckTest, FindsDoubleTempoEvenWhenItIsAPlausibleOne) {
  Use(BuiltInPattern("pad-rejection"));
  beats_s_.clear();
  for (int beat = 0; beat < 96; ++beat) beats_s_.push_back(0.25 + beat * 60.0 / 184);
  EXPECT_THAT(Kinds(), ElementsAre("double-tempo"));
}

TEST_F(LabelCheckTest, PassesMusicThatIsTrulyFast) {
  Pattern pattern = BuiltInPattern("strong-beats");
  pattern.sections[0].bpm = pattern.sections[0].end_bpm = 174;
  Use(pattern);
  EXPECT_THAT(Kinds(), IsEmpty());
}

TEST_F(LabelCheckTest, FindsErraticLabels) {
  for (size_t i = 0; i < beats_s_.size(); i += 3) beats_s_[i] += 0.12;
  EXPECT_THAT(Kinds(), ElementsAre("erratic"));
}

TEST_F(LabelCheckTest, FindsAnotherTracksLabels) {
  for (double& time_s : beats_s_) time_s *= 0.913;
  EXPECT_THAT(Kinds(), ElementsAre("unmatched"));
}

TEST_F(LabelCheckTest, FindsLabelsThatOverrunOrStopShort) {
  beats_s_.push_back(track_.duration_s + 1);
  EXPECT_THAT(Kinds(), ElementsAre("past-end"));
  beats_s_.resize(5);
  EXPECT_THAT(Kinds(), ElementsAre("unlabelled-end", "few-beats"));
}

TEST_F(LabelCheckTest, FindsALongIntroWhetherOrNotItIsLabelled) {
  for (const bool labelled : {false, true}) {
    Pattern pattern = BuiltInPattern("breakdown");
    pattern.sections.erase(pattern.sections.begin());
    pattern.sections[0].has_beat = labelled;
    Use(pattern);
    ASSERT_THAT(Kinds(), ElementsAre("long-intro"));
    EXPECT_THAT(CheckLabels(track_, audio_).warnings[0].message, ::testing::HasSubstr("--start 15"));
  }
}

}  // namespace
}  // namespace tactus::testing
