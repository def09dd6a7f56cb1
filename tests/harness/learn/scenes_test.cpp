#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "harness/learn/examples/augment.h"
#include "harness/learn/scenes/effects.h"
#include "harness/learn/scenes/heard_room.h"
#include "harness/learn/scenes/rehearsal.h"
#include "tests/support/paths.h"

namespace tactus::learn {
namespace {

double Likeness(std::span<const float> a, std::span<const float> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0) / (Rms(a) * Rms(b) * static_cast<double>(a.size()));
}

// 120 BPM for 30 s, in bars of three from the second beat on.
Song ClickSong(SoundStore& store) {
  Dice dice(1);
  Sound sound(SamplesOf(30));
  Labels labels = {.downbeats_s = std::vector<double>()};
  for (int beat = 0; beat < 60; ++beat) {
    labels.beats_s.push_back(0.1 + 0.5 * beat);
    if (beat % 3 == 1) labels.downbeats_s->push_back(labels.beats_s.back());
    MixIn(sound, Strike(dice, {900, 0.004, 0, 0.5}), 1, labels.beats_s.back());
  }
  return {store.Add(sound), labels, true};
}

TEST(Convolved, IsThePlainSumAcrossItsBlocks) {
  Dice dice(2);
  for (const size_t length : {size_t{1}, size_t{700}, kLongestResponse}) {
    const Sound sound = WhiteNoiseOf(dice, 200'000), response = WhiteNoiseOf(dice, length);
    const Sound result = Convolved(sound, response);
    for (int trial = 0; trial < 40; ++trial) {
      const size_t place = trial == 0 ? sound.size() - 1 : dice.Below(sound.size());
      double sum = 0;
      for (size_t age = 0; age < std::min(place + 1, length); ++age) sum += response[age] * sound[place - age];
      ASSERT_NEAR(result[place], sum, 0.01) << place << " with a response of " << length;
    }
  }
}

TEST(SoundStore, PlaysAtAnySpeedAndGoesRound) {
  const testing::TempDir folder;
  SoundStore store(folder.path());
  store.Add(Sound(100, 0.3F));
  const StoredSound ramp = store.Add(Sound{0, 1, 2, 3, 4});
  const Sound played = store.Play(ramp, 3, 0.5, 6), expected = {0.75, 0.875, 1, 0.5, 0, 0.125};
  for (size_t i = 0; i < expected.size(); ++i) EXPECT_NEAR(played[i], expected[i], 1e-4) << i;
  EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
  EXPECT_THROW(SoundStore(folder / "absent"), std::runtime_error);
}

TEST(Targets, FollowTheLabelsAtAnySpeedAndKnowNothingWhereTheyAreDoubted) {
  const testing::TempDir folder;
  SoundStore store(folder.path());
  Song song = ClickSong(store);
  song.labels.unscored = {{10, 12}};
  const std::vector<Target> targets = TargetsOf(song, 2, 1.25);
  // Step 99 ends at 3.2 s, which is 6 s into the song, and 0.8 of the way through its beat 11.
  EXPECT_NEAR(targets[99].phase, 0.8, 1e-4);
  EXPECT_NEAR(targets[99].bpm, 150, 1e-2);
  EXPECT_EQ(targets[99].beat_in_bar, 1);
  EXPECT_EQ(targets[99].beats_in_bar, 3);
  EXPECT_EQ(targets[99].activations[kOnsetActivation], kUnknown);
  EXPECT_EQ(targets[220].phase, kUnknown);
  EXPECT_EQ(targets[220].rhythmic, kUnknown);
  EXPECT_EQ(targets[220].activations[kBeatActivation], kUnknown);
  EXPECT_EQ(targets[220].musical, 1);
  EXPECT_NEAR(TeachingSeconds(song.labels, {0, 30}), 27.5, 1e-6);
}

// If sound and targets drifted apart anywhere on the way, every model would be early or late.
TEST(Examples, HaveTheirBeatsWhereTheSoundDoesAfterEveryChange) {
  const testing::TempDir folder;
  SoundStore store(folder.path());
  const Playlist clicks({ClickSong(store)});
  const Surroundings surroundings(store, {}, 3);
  const SceneMixer mixer = {store, surroundings, clicks, clicks};
  Dice dice(4);
  Batch batch;
  batch.Resize(1, kCroppedSteps);
  std::array<double, 9> flux_by_lag{};
  int without_music = 0;
  for (int scene = 0; scene < 30; ++scene) {
    const Example example = Hear(dice, mixer.Mix(dice));
    without_music += example.targets.front().musical == 0 && example.targets.back().musical == 0;
    PutAugmented(dice, example, 0, batch);
    const ConstView frames = batch.features.view().InRowsOf(kFeatures);
    for (size_t frame = 4; frame + 4 < frames.rows; ++frame) {
      const Target& target = batch.targets[frame / 2];
      if (target.activations[frame % 2 * kActivationCount + kBeatActivation] < 0.9F) continue;
      EXPECT_LT(target.phase < 0 ? 0 : std::abs(fw::WrapTurns(target.phase)), 0.25);
      for (size_t lag = 0; lag < flux_by_lag.size(); ++lag)
        flux_by_lag[lag] += std::accumulate(frames[frame + lag - 4], frames[frame + lag - 4] + 20, 0.0);
    }
  }
  EXPECT_EQ(std::ranges::max_element(flux_by_lag) - flux_by_lag.begin(), 4);
  EXPECT_GT(without_music, 0);
}

TEST(Rehearsal, HasMusicWithAndWithoutABeatAndInThree) {
  const testing::TempDir folder;
  SoundStore store(folder.path());
  Dice dice(5);
  int beatless = 0, waltzes = 0;
  for (int piece = 0; piece < 40; ++piece) {
    const Song song = RehearsalSong(dice, store);
    ASSERT_GT(Rms(store.Play(song.sound, 0, 1, kSceneSamples)), 1e-3);
    ASSERT_GT(TeachingSeconds(song.labels, {0, song.sound.duration_s()}), kSceneS);
    beatless += song.labels.beats_s.empty();
    waltzes += TargetsOf(song, 0, 1)[200].beats_in_bar == 3;
  }
  EXPECT_GT(beatless, 2);
  EXPECT_GT(waltzes, 0);
}

TEST(EstimateRoom, PartsTheResponseFromTheCrowdThoughTheDelayIsOff) {
  Dice dice(6);
  Sound response = RandomResponse(dice);
  response.resize(SamplesOf(0.4));
  std::vector<HeardPlay> plays(3);
  std::vector<Sound> crowds;
  for (HeardPlay& play : plays) {
    play.played = WhiteNoiseOf(dice, SamplesOf(20));
    play.heard = AtUnitRms(Convolved(play.played, response));
    std::shift_left(play.heard.begin(), play.heard.end(), 100);
    MixIn(play.heard, crowds.emplace_back(ColouredNoise(dice, play.heard.size())), 0.5F);
  }
  const HeardRoom room = EstimateRoom(plays);
  EXPECT_NEAR(room.explained, 0.8, 0.03);
  EXPECT_GT(Likeness(crowds[1], room.others[1]), 0.93);
  EXPECT_GT(Likeness(response, std::span(room.response).subspan(8, response.size())), 0.9);
}

}  // namespace
}  // namespace tactus::learn
