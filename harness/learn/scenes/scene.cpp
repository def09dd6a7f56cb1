#include "harness/learn/scenes/scene.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "harness/learn/scenes/effects.h"

namespace tactus::learn {
namespace {

constexpr double kNoMusicShare = 0.17;
// Of the others.
constexpr double kRehearsalShare = 0.13;
constexpr double kChangeShare = 0.3;
constexpr double kPartyShare = 0.68;
constexpr double kVoiceOverShare = 0.12;
constexpr double kMostSongSpeed = 1.16;

Scene Performed(Dice& dice, const SoundStore& store, const Song& song) {
  const double duration_s = song.sound.duration_s();
  const double speed = dice.LogUniform(1 / kMostSongSpeed, std::clamp(duration_s / kSceneS, 1.0, kMostSongSpeed));
  const double played_s = speed * kSceneS;
  double start_s = 0;
  for (int tries = 0; tries < 4; ++tries) {
    start_s = static_cast<double>(SamplesOf(dice.Uniform() * std::max(duration_s - played_s, 0.0))) / kRateHz;
    if (TeachingSeconds(song.labels, {start_s, start_s + played_s}) > 0.7 * played_s) break;
  }
  const size_t samples = std::min(kSceneSamples, SamplesOf(duration_s / speed));
  Sound sound = store.Play(song.sound, std::lround(start_s * kRateHz), speed, samples);
  sound.resize(kSceneSamples);
  return {AtUnitRms(std::move(sound)), TargetsOf(song, start_s, speed)};
}

Scene MusicScene(Dice& dice, const SceneMixer& mixer) {
  const Playlist& playlist = dice.Chance(kRehearsalShare) ? mixer.rehearsal : mixer.music;
  Scene scene = Performed(dice, mixer.store, playlist.Draw(dice));
  if (dice.Chance(0.4)) scene.sound = AtUnitRms(Equalised(dice, std::move(scene.sound), 4));
  if (dice.Chance(kVoiceOverShare)) {
    const Sound talk = mixer.surroundings.Talk(dice);
    MixIn(scene.sound, talk, dice.Gain(-12, 5));
  }
  return scene;
}

Scene NoMusicScene(Dice& dice, const SceneMixer& mixer) {
  return {mixer.surroundings.AnythingButMusic(dice), TargetsOfNoMusic()};
}

// One fades into the other, and while both sound only what they share is known.
Scene Followed(Dice& dice, Scene first, const Scene& second, double blend_s) {
  const auto start = static_cast<size_t>(dice.Uniform(0.2, 0.65) * kSceneSamples), end = start + SamplesOf(blend_s);
  for (size_t i = start; i < end; ++i) {
    const float share = static_cast<float>(i - start) / static_cast<float>(end - start);
    first.sound[i] = std::sqrt(1 - share) * first.sound[i] + std::sqrt(share) * second.sound[i];
  }
  std::ranges::copy(std::span(second.sound).subspan(end), &first.sound[end]);
  for (size_t step = start * kSceneSteps / kSceneSamples; step < kSceneSteps; ++step) {
    Target &target = first.targets[step], shared;
    if (target.rhythmic == second.targets[step].rhythmic) shared.rhythmic = target.rhythmic;
    if (target.musical == second.targets[step].musical) shared.musical = target.musical;
    target = step < end * kSceneSteps / kSceneSamples ? shared : second.targets[step];
  }
  return first;
}

// Another song, or talk or silence before or after this one.
Scene WithChange(Dice& dice, const SceneMixer& mixer, Scene scene) {
  if (dice.Chance(0.7)) {
    Scene next = MusicScene(dice, mixer);
    next.sound = Scaled(std::move(next.sound), dice.Gain(-8, 8));
    return Followed(dice, std::move(scene), next, dice.Pick({0.0, 0.0, 0.5, 3.0}));
  }
  Scene other = dice.Chance(0.8) ? NoMusicScene(dice, mixer) : Scene{Sound(kSceneSamples), TargetsOfNoMusic()};
  other.sound = Scaled(std::move(other.sound), dice.Gain(-35, 0));
  if (dice.Chance(0.5)) std::swap(scene, other);
  return Followed(dice, std::move(scene), other, dice.Pick({0.0, 0.0, 0.0, 1.0}));
}

}  // namespace

Playlist::Playlist(std::vector<Song> songs) : songs_(std::move(songs)) {
  double sum_s = 0;
  for (const Song& song : songs_)
    sums_s_.push_back(sum_s += TeachingSeconds(song.labels, {0, song.sound.duration_s()}));
}

const Song& Playlist::Draw(Dice& dice) const {
  return songs_[std::ranges::lower_bound(sums_s_, dice.Uniform(0, sums_s_.back())) - sums_s_.begin()];
}

Scene SceneMixer::Mix(Dice& dice) const {
  const bool has_music = !dice.Chance(kNoMusicShare);
  Scene scene = has_music ? MusicScene(dice, *this) : NoMusicScene(dice, *this);
  if (has_music && dice.Chance(kChangeShare)) scene = WithChange(dice, *this, std::move(scene));
  if (has_music && dice.Chance(kPartyShare)) scene.sound = surroundings.AtParty(dice, scene.sound);
  if (dice.Chance(0.4)) {
    const Sound hiss = ColouredNoise(dice, kSceneSamples);
    MixIn(scene.sound, hiss, Rms(scene.sound) * dice.Gain(-60, -15));
  }
  return scene;
}

Scene SceneMixer::MixParty(Dice& dice) const {
  Scene scene = Performed(dice, store, music.Draw(dice));
  scene.sound = surroundings.AtParty(dice, scene.sound);
  return scene;
}

}  // namespace tactus::learn
