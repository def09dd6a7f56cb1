#include "firmware/rhythm/listener.h"

#include <gtest/gtest.h>

#include "firmware/base/fixed_text.h"
#include "harness/score/matching.h"
#include "tests/support/hearing.h"

namespace tactus::testing {
namespace {

const fw::SettingSpec& kTrackerSpec = fw::kSettingTable[fw::SettingName("tracker").index];

std::vector<double> Within(std::vector<double> times_s, double from_s, double to_s = 1e9) {
  std::erase_if(times_s, [&](double time_s) { return time_s < from_s || time_s > to_s; });
  return times_s;
}

double BayesF1(const LabelledSound& sound, double from_s = 4.8) {
  const double end_s = sound.labels.beats_s.back() + 0.1;
  return FMeasure(Within(sound.labels.beats_s, from_s),
                  Within(Hear(SettingsForTracker("bayes"), sound).beats_s, from_s, end_s));
}

LabelledSound KickAndHat(double bpm, int bars) {
  return SoundOfParts({{.voice = Voice::kKick, .steps = "9..."}, {.voice = Voice::kHat, .steps = "..5."}}, bpm, bars);
}

TEST(Listener, FitsItsShareOfRam) { EXPECT_LE(sizeof(fw::Listener), 52U * 1024); }

TEST(Listener, LaterAudioNeverChangesAnEarlierBeat) {
  const LabelledSound original = BuiltInSound("full-mix").Last(9);
  for (int tracker = 0; tracker <= kTrackerSpec.max; ++tracker) {
    fw::Settings settings;
    settings.Set("tracker", static_cast<float>(tracker));
    const std::vector<double> beats_s = Hear(settings, original).beats_s;
    ASSERT_GE(beats_s.size(), 4U) << tracker;
    // The hardest place to cut is at a beat itself.
    for (const double cut_s : std::span(beats_s).last(4)) {
      LabelledSound changed = LabelledSound(original).Amplify(-200, cut_s).Last(cut_s + 0.5);
      EXPECT_EQ(Within(Hear(settings, changed).beats_s, 0, cut_s), Within(beats_s, 0, cut_s)) << tracker;
    }
  }
}

TEST(Listener, AfterAResetItHearsAsAtBoot) {
  const LabelledSound sound = BuiltInSound("full-mix").Last(8);
  const fw::Settings settings;
  fw::Listener listener(settings);
  const Heard first = Hear(listener, sound);
  ASSERT_FALSE(first.beats_s.empty());
  listener.Reset();
  EXPECT_EQ(listener.state().beat_count, 0U);
  const Heard second = Hear(listener, sound);
  EXPECT_EQ(second.beats_s, first.beats_s);
  EXPECT_EQ(second.onsets_s, first.onsets_s);
}

TEST(Listener, SwitchesTrackerInTheNextFrame) {
  fw::Settings settings = SettingsForTracker("neural");
  fw::Listener listener(settings);
  const LabelledSound sound = KickAndHat(120, 3);
  EXPECT_GT(Hear(listener, sound).states.back().bpm, 0);
  settings = SettingsForTracker("bayes");
  const Heard heard = Hear(listener, sound);
  EXPECT_EQ(heard.states.front().bpm, 0);
  EXPECT_NEAR(heard.states.back().bpm, 120, 2);
}

TEST(Listener, KeepsTimePastSixteenBitsOfFrames) {
  const fw::Settings settings = SettingsForTracker("bayes");
  fw::Listener listener(settings);
  const LabelledSound loop = KickAndHat(120, 8).Last(16);
  for (int i = 0; i < 66; ++i) Hear(listener, loop);
  EXPECT_NEAR(listener.state().beat_count, 66 * 32, 4);
  EXPECT_NEAR(listener.state().bpm, 120, 0.2);
}

TEST(Listener, ShowsItsOwnTopicsOnly) {
  const fw::Settings settings;
  const fw::Listener listener(settings);
  fw::FixedText<2000> text;
  EXPECT_FALSE(listener.Show("weather", text));
  EXPECT_EQ(text.view(), "");
  for (const char* topic : {"beat", "detectors", "ensemble"}) EXPECT_TRUE(listener.Show(topic, text));
  for (const char* part : {"Gate: closed", "bandflux: on", "hfc: off", "Last onset"})
    EXPECT_NE(text.view().find(part), std::string_view::npos) << part;
}

TEST(Bayes, StartsWithinTwoSecondsAndLocksWithinThree) {
  for (const double bpm : {100, 120, 138}) {
    const LabelledSound sound = KickAndHat(bpm, 3);
    const Heard heard = Hear(SettingsForTracker("bayes"), sound);
    ASSERT_FALSE(heard.beats_s.empty());
    EXPECT_LT(heard.beats_s.front() - sound.labels.beats_s.front(), 2) << bpm;
    EXPECT_NEAR(heard.At(3).bpm, bpm, 2);
  }
}

TEST(Bayes, BeatsAreCentredOnTheMusicAndBeatoffsetMovesThem) {
  const LabelledSound sound = BuiltInSound("strong-beats");
  const auto mean_error_s = [&](float offset) {
    fw::Settings settings = SettingsForTracker("bayes");
    settings.Set("beatoffset", offset);
    const std::vector<double> beats_s = Within(Hear(settings, sound).beats_s, 5, 25);
    double sum = 0;
    for (const double beat_s : beats_s) sum += beat_s - sound.labels.beats_s[NearestTime(sound.labels.beats_s, beat_s)];
    return sum / static_cast<double>(beats_s.size());
  };
  EXPECT_NEAR(mean_error_s(5), 0, 0.012);
  EXPECT_NEAR(mean_error_s(8) - mean_error_s(5), -0.048, 0.002);
}

TEST(Bayes, FollowsThePatternsQuietlyAndInNoise) {
  for (const char* id : {"strong-beats", "full-mix", "hat-rejection", "half-time", "tempo-ramp", "breakdown"})
    EXPECT_GT(BayesF1(BuiltInSound(id).Amplify(-25).AddNoise(-75)), 0.95) << id;
}

TEST(Bayes, IgnoresAStepInLevel) {
  EXPECT_GT(BayesF1(BuiltInSound("full-mix").Amplify(-20, 12)), 0.97);
  EXPECT_GT(BayesF1(BuiltInSound("full-mix").Amplify(-20).Amplify(20, 12)), 0.97);
}

TEST(Bayes, EachKindOfEvidenceFindsTheTempoAlone) {
  const LabelledSound sound = KickAndHat(132, 5);
  for (const fw::SettingName kind : std::to_array<fw::SettingName>({"bayesacf", "bayescomb", "bayesft", "bayesioi"})) {
    fw::Settings settings = SettingsForTracker("bayes");
    settings.Set("bayesacf", 0);
    settings.Set("bayescomb", 0);
    settings.Set(kind, 1);
    EXPECT_NEAR(Hear(settings, sound).At(8).bpm, 132, 1) << fw::kSettingTable[kind.index].name;
  }
}

TEST(Bayes, KeepsToTheTempoRangeEvenWhenItIsReversed) {
  fw::Settings settings = SettingsForTracker("bayes");
  settings.Set("bpmmin", 100);
  settings.Set("bpmmax", 80);
  EXPECT_NEAR(Hear(settings, KickAndHat(180, 6)).At(7).bpm, 90, 1);
}

TEST(BeatGate, KeepsBeatsOutOfSilenceNoisePadsAndHatsAtAnyGain) {
  const std::vector<LabelledSound> sounds = {
      LabelledSound().Last(5),
      LabelledSound().Last(20).AddNoise(-80, 0),
      LabelledSound().Last(20).AddNoise(-30, 0),
      LabelledSound().Last(20).AddNoise(-35, 0.98F),
      SoundOfParts({{.voice = Voice::kPad, .steps = "8---------------"}}, 120, 10).Amplify(-15),
      SoundOfParts({{.voice = Voice::kHat, .steps = "9.7."}}, 120, 5).Amplify(-15)};
  const fw::Settings settings = SettingsForTracker("bayes");
  for (size_t i = 0; i < sounds.size(); ++i) {
    for (const uint8_t gain : {0, 40, 80}) {
      fw::Listener listener(settings);
      listener.LockGain(gain);
      const Heard heard = Hear(listener, sounds[i]);
      EXPECT_TRUE(heard.beats_s.empty()) << "sound " << i << " at gain " << int{gain};
      EXPECT_EQ(heard.states.back().rhythm_strength, 0);
    }
  }
}

TEST(BeatGate, ClosesSoonAfterTheMusicStops) {
  for (const float noise_dbfs : {-200.0F, -70.0F, -40.0F}) {
    const Heard heard =
        Hear(SettingsForTracker("bayes"), BuiltInSound("full-mix").Last(15).Last(22).AddNoise(noise_dbfs));
    EXPECT_TRUE(heard.At(14).rhythm_active);
    EXPECT_LT(heard.beats_s.back(), 18) << noise_dbfs;
    EXPECT_LT(heard.At(21).rhythm_strength, 0.05) << noise_dbfs;
  }
}

TEST(BarCounter, FindsDownbeatsInThreeAndInFour) {
  const auto downbeat_f1 = [](const LabelledSound& sound) {
    const Heard heard = Hear(SettingsForTracker("bayes"), sound);
    return FMeasure(Within(*sound.labels.downbeats_s, 12.2),
                    Within(heard.downbeats_s, 12.2, sound.labels.beats_s.back()));
  };
  const PatternPart chords = {.voice = Voice::kOrgan, .steps = "7-----------", .gain = 0.6};
  EXPECT_GT(
      downbeat_f1(SoundOfParts(
          {{.voice = Voice::kKick, .steps = "9..........."}, {.voice = Voice::kSnare, .steps = "....6...6..."}, chords},
          132, 22, 3)),
      0.9);
  EXPECT_GT(downbeat_f1(BuiltInSound("synth-stabs")), 0.9);
}

TEST(BeatClock, AnnouncesEachBeatOnceHoweverThePhaseJumps) {
  constexpr float kPeriodFrames = 30;
  const fw::Settings settings;
  fw::BeatClock clock;
  fw::Random random;
  std::vector<float> beat_frames;
  for (int frame = 5; frame < 3005; ++frame) {
    const float phase = fw::Fraction((static_cast<float>(frame) + random.Between(-0.7F, 0.7F)) / kPeriodFrames);
    if (const auto delay = clock.Advance(settings, kPeriodFrames, phase, 0))
      beat_frames.push_back(static_cast<float>(frame) + static_cast<float>(*delay) / fw::kFrameSamples);
  }
  ASSERT_EQ(beat_frames.size(), 100U);
  for (size_t i = 0; i < beat_frames.size(); ++i)
    EXPECT_NEAR(beat_frames[i], kPeriodFrames * static_cast<float>(i + 1), 1);
}

}  // namespace
}  // namespace tactus::testing
