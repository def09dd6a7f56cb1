#include <gmock/gmock.h>

#include "firmware/rhythm/pulse_train.h"
#include "firmware/rhythm/resonator/goertzel_bank.h"
#include "firmware/rhythm/tempo.h"
#include "tests/support/device_bench.h"

namespace tactus::testing {
namespace {

using ::testing::ContainsRegex;
using ::testing::HasSubstr;

int FramesIn(double seconds) { return static_cast<int>(seconds * fw::kFramesPerSecond); }

class ClassicTracker : public ::testing::Test {
 protected:
  void Set(const std::string& assignment) { ASSERT_THAT(device_.Ask("set " + assignment), HasSubstr(" = ")); }

  // How far the phase is from the drum's, in beats, after it has played this long from a reset.
  double PhaseErrorAfter(double seconds) {
    device_.Ask("test reset");
    PlayDrum(device_, FramesIn(seconds));
    const double drum_phase = FramesIn(seconds) * fw::kFrameSamples / 8000.0;
    return std::abs(std::remainder(NumberAfterKey(device_.Ask("json beat"), "phase") - drum_phase, 1));
  }

  fw::HostedDevice device_{"trackers"};
};

TEST_F(ClassicTracker, EachFindsTheDrumAndFillsTheTempoSpectrum) {
  for (const std::string name : {"hypotheses", "resonator", "fusion", "agents", "particles"}) {
    Set("tracker " + name);
    EXPECT_LT(PhaseErrorAfter(8.1), 0.06) << name;
    EXPECT_NEAR(NumberAfterKey(device_.Ask("json beat"), "bpm"), 120, 1) << name;
    EXPECT_THAT(device_.Ask("json tempo"), ContainsRegex("spectrum.*,(1\\.0|0\\.9)")) << name;
  }
}

TEST_F(ClassicTracker, EachKeepsToTheTempoLimits) {
  for (const std::string name : {"hypotheses", "resonator", "fusion", "agents", "particles"}) {
    Set("tracker " + name);
    Set("bpmmin 40");
    Set("bpmmax 80");
    PlayDrum(device_, FramesIn(8));
    EXPECT_THAT(NumberAfterKey(device_.Ask("json beat"), "bpm"), ::testing::AllOf(::testing::Ge(40), ::testing::Le(80)))
        << name;
  }
}

TEST_F(ClassicTracker, EachPhaseSourceOfFusionWorksAlone) {
  Set("tracker fusion");
  for (const std::string alone : {"fusionacf", "fusionpulse", "fusioncomb"}) {
    for (const std::string source : {"fusionacf", "fusionpulse", "fusioncomb"})
      Set(source + (source == alone ? " 1" : " 0"));
    EXPECT_LT(PhaseErrorAfter(8.3), 0.06) << alone;
    EXPECT_THAT(device_.Ask("show fusion"), HasSubstr("consensus 1.00")) << alone;
  }
}

TEST_F(ClassicTracker, HypothesesHoldRivalsAndFadeInSilence) {
  Set("tracker hypotheses");
  PlayDrum(device_, FramesIn(10));
  EXPECT_THAT(device_.Ask("show primary"),
              ContainsRegex("^primary: 1(19|20)\\.[0-9] BPM.*consistency (0\\.9|1\\.0).*beats 1[78]\r\n$"));
  EXPECT_THAT(device_.Ask("show hypotheses"), ContainsRegex(": (59|60)\\.[0-9] BPM"));
  PlaySilence(device_, FramesIn(3));
  EXPECT_THAT(device_.Ask("show primary"), HasSubstr("BPM"));
  PlaySilence(device_, FramesIn(20));
  EXPECT_EQ(device_.Ask("show primary"), "primary: empty\r\n");
}

TEST_F(ClassicTracker, AHypothesisIsPromotedWhenThePrimaryLosesItsSupport) {
  Set("tracker hypotheses");
  Set("hypodebug 1");
  PlayDrum(device_, FramesIn(6));
  EXPECT_THAT(device_.TakeOutput(), ContainsRegex("\\[DEBUG\\] Created primary: 1[12]"));
  Set("bpmmax 90");
  PlayDrum(device_, FramesIn(4), FramesIn(6));
  EXPECT_THAT(device_.TakeOutput(), ContainsRegex("\\[DEBUG\\] Promoted primary: (59|60)"));
}

TEST_F(ClassicTracker, HigherDebugLevelsSayMore) {
  Set("tracker hypotheses");
  std::vector<size_t> lines;
  for (const std::string level : {"0", "1", "2", "3"}) {
    Set("hypodebug " + level);
    device_.Ask("test reset");
    PlayDrum(device_, FramesIn(4));
    lines.push_back(ConsoleLines(device_.TakeOutput()).size());
  }
  EXPECT_EQ(lines[0], 0);
  EXPECT_TRUE(lines[0] < lines[1] && lines[1] < lines[2] && lines[2] < lines[3]) << ::testing::PrintToString(lines);
}

TEST_F(ClassicTracker, TheResonatorVerifiesItsLockOnlyAfterAWhile) {
  Set("tracker resonator");
  EXPECT_THAT(device_.Ask("show lock"), ::testing::Not(HasSubstr("verified")));
  PlayDrum(device_, FramesIn(2.5));
  EXPECT_THAT(device_.Ask("show lock"), HasSubstr("pending"));
  PlayDrum(device_, FramesIn(5), FramesIn(2.5));
  EXPECT_THAT(device_.Ask("show lock"), HasSubstr("verified: 120 BPM"));
}

TEST(GoertzelBank, PeaksAtTheTempoOfAnyWaveAndSilencesFarBins) {
  fw::Random random(2);
  for (int i = 0; i < 8; ++i) {
    const float bpm = random.Between(62, 178);
    fw::GoertzelBank bank;
    for (int frame = 0; frame < 600; ++frame)
      bank.Update(fw::SinTurns(static_cast<float>(frame) / fw::BpmToFrames(bpm)));
    const auto peak = std::ranges::max_element(bank.spectrum()) - bank.spectrum().begin();
    EXPECT_NEAR(60 + peak, bpm, 1.1);
    EXPECT_LT(bank.At(bpm > 120 ? 60 : 180), 0.01);
  }
}

TEST(PulseTrain, FindsAnyPhaseToAFractionOfAFrame) {
  fw::Random random(3);
  const fw::Settings settings;
  for (int i = 0; i < 30; ++i) {
    fw::Pulse truth{fw::BpmToFrames(random.Between(40, 240)), 0};
    truth.Shift(random.Uniform());
    fw::OnsetHistory onsets;
    for (int frame = 0; frame < 400; ++frame) {
      truth.Advance();
      onsets.Push(settings, fw::Gaussian(truth.TurnsTo(0) * truth.period_frames), 0);
    }
    truth.Shift(-onsets.delay_frames() / truth.period_frames);
    EXPECT_NEAR(truth.TurnsTo(FitPulseTrain(onsets, truth.period_frames).phase) * truth.period_frames, 0, 0.6);
  }
}

TEST(PulseTrain, AHeldPhaseYieldsOnlyToAClearlyStrongerOne) {
  std::array<float, 20> strengths{};
  strengths[5] = 1;
  strengths[15] = 1.1F;
  EXPECT_EQ(fw::PickPhase(strengths, 20, std::nullopt).phase, 0.75F);
  EXPECT_EQ(fw::PickPhase(strengths, 20, 0.25F).phase, 0.25F);
  strengths[15] = 1.3F;
  EXPECT_EQ(fw::PickPhase(strengths, 20, 0.25F).phase, 0.75F);
}

}  // namespace
}  // namespace tactus::testing
