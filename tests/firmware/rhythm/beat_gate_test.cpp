#include "firmware/rhythm/beat_gate.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "firmware/audio/repetition.h"
#include "tests/support/hearing.h"

namespace tactus::testing {
namespace {

// Thuds and clacks of every pitch, at no particular times.
LabelledSound Clatter(double seconds, uint32_t seed) {
  LabelledSound sound = LabelledSound().Last(seconds);
  fw::Random random(seed);
  for (size_t start = 4000; start + 2000 < sound.samples.size(); start += 1500 + random.Below(9000)) {
    const float turns_per_sample = random.Between(100, 1500) / fw::kSampleRateHz;
    float size = random.Between(0.02F, 0.1F);
    for (size_t i = 0; i < 2000; ++i, size *= 0.996F)
      sound.samples[start + i] +=
          size * (fw::SinTurns(turns_per_sample * static_cast<float>(i)) + 0.5F * random.Normal());
  }
  return sound.AddNoise(-70);
}

LabelledSound OneThenOther(LabelledSound first, const LabelledSound& second) {
  first.samples.insert(first.samples.end(), second.samples.begin(), second.samples.end());
  return first;
}

fw::Settings SettingsForGate(std::string_view tracker, fw::GateKind kind) {
  fw::Settings settings = SettingsForTracker(tracker);
  settings.Set("beatgate", static_cast<float>(kind));
  return settings;
}

// Twenty seconds of one sound struck twice a second, which after `agreeing_s` the network is sure has no rhythm.
bool OpensAgainstTheNetwork(float note_size, float noise_size, size_t agreeing_s = 0, float confidence = 0) {
  const fw::Settings settings;
  fw::FrontEnd front_end;
  front_end.microphone().gain_control().Lock(fw::kUnityMicGain);
  fw::BeatGate gate;
  fw::neural::Verdict verdict{};
  fw::Random random(1);
  std::array<int16_t, fw::kFrameSamples> frame{};
  for (size_t sample = 0; sample < size_t{20} * fw::kSampleRateHz;) {
    for (int16_t& value : frame) {
      const float since_s = static_cast<float>(sample++ % (fw::kSampleRateHz / 2)) / fw::kSampleRateHz;
      const float note = fw::SinTurns(330 * since_s) + fw::SinTurns(660 * since_s) + fw::SinTurns(990 * since_s);
      value = static_cast<int16_t>(std::exp(-20 * since_s) * (note_size * note + noise_size * random.Normal()));
    }
    front_end.Process(settings, frame);
    verdict.rhythmic = verdict.musical = sample < agreeing_s * fw::kSampleRateHz ? 5 : -5;
    gate.Update(settings, front_end, &verdict, 31.25F, confidence);
  }
  return gate.open();
}

TEST(BeatGate, NotesThatRepeatOutweighTheNetworkAndNoisesDoNot) {
  EXPECT_TRUE(OpensAgainstTheNetwork(2000, 100));
  EXPECT_FALSE(OpensAgainstTheNetwork(0, 2000));
}

TEST(BeatGate, ATrackerThatStaysSureHoldsAnOpenGateThroughTalkButOpensNone) {
  EXPECT_TRUE(OpensAgainstTheNetwork(0, 2000, 10, 1));
  EXPECT_FALSE(OpensAgainstTheNetwork(0, 2000, 10, 0.5F));
  EXPECT_FALSE(OpensAgainstTheNetwork(0, 2000, 0, 1));
}

TEST(BeatGate, ClatterOpensTheStrikeGateAndNeitherOfTheOthers) {
  const LabelledSound clatter = Clatter(40, 1);
  EXPECT_GT(Hear(SettingsForGate("bayes", fw::GateKind::kStrikes), clatter).beats_s.size(), 30U);
  EXPECT_TRUE(Hear(SettingsForGate("bayes", fw::GateKind::kRepetition), clatter).beats_s.empty());
  for (const char* tracker : {"bayes", "hypotheses", "resonator", "fusion", "agents", "particles", "neural"}) {
    const Heard heard = Hear(SettingsForTracker(tracker), clatter);
    EXPECT_TRUE(heard.beats_s.empty()) << tracker;
    // The lights still answer to each sound.
    EXPECT_GT(heard.onsets_s.size(), 50U) << tracker;
  }
}

TEST(BeatGate, OpensWithinFiveSecondsOfMusicThatFollowsClatter) {
  const LabelledSound sound = OneThenOther(Clatter(12, 2), BuiltInSound("full-mix").Last(8).Amplify(-15));
  const Heard heard = Hear(fw::Settings(), sound);
  ASSERT_FALSE(heard.beats_s.empty());
  EXPECT_GT(heard.beats_s.front(), 12);
  EXPECT_LT(heard.beats_s.front(), 17);
}

TEST(BeatGate, ClosesWhenClatterFollowsTheMusic) {
  const LabelledSound sound = OneThenOther(BuiltInSound("full-mix").Last(15).Amplify(-15), Clatter(25, 3));
  EXPECT_LT(Hear(SettingsForTracker("bayes"), sound).beats_s.back(), 15 + 10);
  EXPECT_LT(Hear(SettingsForGate("bayes", fw::GateKind::kRepetition), sound).beats_s.back(), 15 + 22);
}

TEST(BeatGate, OpensOnTheNetworksWordWhenNoiseHidesTheStrikes) {
  const LabelledSound sound = BuiltInSound("full-mix").Last(20).Amplify(-25).AddNoise(-32, 0.5F);
  EXPECT_TRUE(Hear(SettingsForGate("neural", fw::GateKind::kStrikes), sound).beats_s.empty());
  EXPECT_GT(Hear(fw::Settings(), sound).beats_s.size(), 20U);
}

TEST(Repetition, TellsEvenSpikesFromScatteredOnesOfAnySize) {
  for (uint32_t seed = 1; seed <= 8; ++seed) {
    fw::Random random(seed);
    const float size = random.Between(0.1F, 5);
    const uint32_t period = 20 + random.Below(40);
    fw::Repetition even, scattered;
    for (uint32_t frame = 0; frame < 900; ++frame) {
      const float regular = frame % period == 0 ? size : 0, chance = random.Below(period) == 0 ? size : 0;
      even.Update({regular, regular, 0}, 0);
      scattered.Update({chance, chance, 0}, 0);
    }
    EXPECT_GT(even.significance(), 6) << seed;
    EXPECT_LT(scattered.significance(), 4) << seed;
  }
}

TEST(Alertness, RestsInASilentRoomAndFindsTheBeatNoLaterForIt) {
  const LabelledSound music = BuiltInSound("full-mix").Last(6).Amplify(-25);
  const Heard at_boot = Hear(fw::Settings(), LabelledSound(music).AddNoise(-75));
  const Heard woken = Hear(fw::Settings(), OneThenOther(LabelledSound().Last(16), music).AddNoise(-75));
  EXPECT_EQ(woken.At(15).bpm, 0);  // a tracker that runs always has a tempo
  EXPECT_NEAR(woken.beats_s.at(0) - 16, at_boot.beats_s.at(0), 0.05);
}

TEST(Alertness, GoesBackToRestAfterMusicAndSoonerAfterAClick) {
  EXPECT_EQ(Hear(fw::Settings(), BuiltInSound("full-mix").Last(5).Last(37).AddNoise(-75)).states.back().bpm, 0);
  LabelledSound click = LabelledSound().Last(5).AddNoise(-75);
  click.samples[16000] = 0.5F;
  const Heard heard = Hear(fw::Settings(), click);
  EXPECT_GT(heard.At(2).bpm, 0);
  EXPECT_EQ(heard.At(4.5).bpm, 0);
}

TEST(NeuralTracker, DoesNotDoubleASlowKickWithALoudHiHat) {
  for (const double bpm : {72, 85, 96}) {
    const LabelledSound sound =
        SoundOfParts({{.voice = Voice::kKick, .steps = "9..."}, {.voice = Voice::kHat, .steps = "..9."}}, bpm, 4);
    EXPECT_NEAR(Hear(fw::Settings(), sound).At(9).bpm, bpm, 2);
  }
}

TEST(BarCounter, FindsDownbeatsWithoutTheNetworkToo) {
  const LabelledSound sound = BuiltInSound("synth-stabs");
  const Heard heard = Hear(SettingsForGate("bayes", fw::GateKind::kStrikes), sound);
  const auto found = std::ranges::count_if(*sound.labels.downbeats_s, [&](double true_s) {
    return std::ranges::any_of(heard.downbeats_s, [&](double time_s) { return std::abs(time_s - true_s) < 0.07; });
  });
  EXPECT_GT(static_cast<size_t>(found), sound.labels.downbeats_s->size() / 2);
}

}  // namespace
}  // namespace tactus::testing
