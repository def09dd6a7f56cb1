#include "harness/learn/exam.h"

#include <algorithm>
#include <array>
#include <functional>
#include <memory>
#include <optional>

#include "firmware/rhythm/listener.h"
#include "harness/base/errors.h"
#include "harness/base/parallel.h"
#include "harness/score/scores.h"

namespace tactus::learn {
namespace {

constexpr double kLongestExamS = 40;

Events BeatsHeardIn(const Sound& sound, const ModelFile& model) {
  const float gain = 16000 / Peak(sound);
  const fw::Settings settings;
  const auto listener = std::make_unique<fw::Listener>(settings, model.view());
  listener->LockGain(fw::kUnityMicGain);
  Events events;
  std::array<int16_t, fw::kFrameSamples> frame{};
  for (size_t end = frame.size(); end <= sound.size(); end += frame.size()) {
    for (size_t i = 0; i < frame.size(); ++i) frame[i] = static_cast<int16_t>(gain * sound[end - frame.size() + i]);
    if (const fw::MusicState& music = listener->Process(frame); music.beat)
      events.beats.push_back({(static_cast<double>(end) + music.beat_delay_samples) / kRateHz, music.beat_in_bar});
  }
  return events;
}

using ScoreOfEvents = std::function<std::optional<double>(size_t index, const Events& events)>;

ScorePairs Compare(const Examiner& examiner, size_t count, const std::function<Sound(size_t)>& sound_of,
                   const ScoreOfEvents& score_of) {
  std::vector<std::array<std::optional<double>, 2>> scores(count);
  ParallelFor(count, [&](size_t index) {
    if (examiner.stop.stop_requested()) throw Interrupted();
    const Sound sound = sound_of(index);
    scores[index] = {score_of(index, BeatsHeardIn(sound, examiner.before)),
                     score_of(index, BeatsHeardIn(sound, examiner.after))};
  });
  ScorePairs pairs;
  for (const auto& [before, after] : scores) {
    if (!before || !after) continue;
    pairs.before.push_back(*before);
    pairs.after.push_back(*after);
  }
  return pairs;
}

}  // namespace

ScorePairs Examiner::F1(const SoundStore& store, const Playlist& songs) const {
  const auto window_of = [&](size_t index) {
    return Window{0, std::min(songs[index].sound.duration_s(), kLongestExamS)};
  };
  return Compare(
      *this, songs.size(),
      [&](size_t index) { return store.Play(songs[index].sound, 0, 1, SamplesOf(window_of(index).end_s)); },
      [&](size_t index, const Events& events) {
        return ScoreEvents(songs[index].labels, window_of(index), events).f1;
      });
}

ScorePairs Examiner::Phantoms(const Surroundings& surroundings, size_t scenes, uint64_t seed) const {
  const auto sound_of = [&](size_t index) {
    Dice dice(SubSeed(seed, index));
    return surroundings.AnythingButMusic(dice);
  };
  return Compare(*this, scenes, sound_of,
                 [](size_t, const Events& events) { return static_cast<double>(events.beats.size()) * 60 / kSceneS; });
}

}  // namespace tactus::learn
