#include "harness/learn/lesson.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "firmware/rhythm/neural/model.h"
#include "harness/base/errors.h"
#include "harness/base/log.h"
#include "harness/base/parallel.h"
#include "harness/base/text.h"
#include "harness/learn/checkpoint.h"
#include "harness/learn/gradients.h"
#include "harness/learn/material.h"
#include "harness/learn/network/wide.h"
#include "harness/learn/probe.h"

namespace tactus::learn {
namespace {

constexpr float kRate = 0.002F;
constexpr float kRateAfresh = 0.008F;
constexpr float kBarRate = 0.002F;
// The model ends this far along the way from the old weights to the trained ones. That forgets less, and does better on
// new music than either end: Wortsman et al., "Robust fine-tuning of zero-shot models" (2022).
constexpr float kShareOfChangeKept = 0.5F;

// Scenes are mixed between runs of steps: 0.6 of them for each step, which draws 20.
constexpr int kRunSteps = 100;
constexpr size_t kGroupsPerRun = 12;
constexpr size_t kMostFirstGroups = 100;
constexpr int kCurvePoints = 16;

constexpr double kMusicSPerStep = 10;
constexpr double kLeastMusicS = 600;
constexpr double kMostMusicS = 22 * 3600;
constexpr double kMostHeldBackS = 4000;

// Of all the work, for the progress.
constexpr double kGatheringShare = 0.08;
constexpr double kBarsShare = 0.04;

// So much for each step, within limits.
size_t InProportion(int steps, double each, size_t least, size_t most) {
  return std::clamp(static_cast<size_t>(steps * each), least, most);
}

class Training {
 public:
  Training(const Lesson& lesson, const Onlooker& onlooker, const SceneMixer& mixer, const SceneMixer& held_back)
      : lesson_(lesson),
        onlooker_(onlooker),
        shape_(lesson.start.view().shape()),
        home_(lesson.afresh ? ZeroLayers(shape_) : LayersOf(ToFloats(lesson.start))),
        state_{0,
               lesson.afresh ? RandomLayers(shape_, SeedOf("layers")) : home_,
               {ZeroLayers(shape_), ZeroLayers(shape_)}},
        pool_(mixer, lesson.afresh ? nullptr : &home_, GroupsAt(lesson.steps), SeedOf("scenes")),
        learnt_probe_(mixer, InProportion(lesson.steps, 0.01, 1, 24), SeedOf("probe")),
        held_back_probe_(held_back, InProportion(lesson.steps, 0.01, 1, 24), SeedOf("probe")),
        gradients_(shape_) {}

  Checkpoint Run(std::string_view checkpoint) && {
    if (!checkpoint.empty() && !state_.Restore(checkpoint))
      LogWarning("The checkpoint is damaged or from another release, so learning begins again.");
    if (state_.curve.empty()) AddCurvePoint();
    try {
      while (state_.step < lesson_.steps) StepBeats();
    } catch (const Interrupted&) {
      onlooker_.save(state_.Bytes(), state_.curve);
      throw;
    }
    LearnBars();
    return std::move(state_);
  }

 private:
  uint64_t SeedOf(std::string_view part) const { return SubSeed(lesson_.seed, part); }

  size_t GroupsAt(int step) const {
    return InProportion(lesson_.steps, 0.05, 2, kMostFirstGroups) +
           kGroupsPerRun * static_cast<size_t>(step / kRunSteps);
  }

  void Report(std::string_view doing, double share) const {
    if (onlooker_.stop.stop_requested()) throw Interrupted();
    onlooker_.progress(doing, share);
  }

  void AddCurvePoint() {
    state_.curve.push_back(
        {state_.step, learnt_probe_.RightBelief(state_.layers), held_back_probe_.RightBelief(state_.layers)});
    onlooker_.save(state_.Bytes(), state_.curve);
  }

  void StepBeats() {
    const int step = state_.step, steps = lesson_.steps;
    Report("learning the beat", kGatheringShare + (1 - kGatheringShare - kBarsShare) * step / steps);
    pool_.FillUpTo(GroupsAt(step), onlooker_.stop);
    const Layers& slopes = gradients_.OfBeats(state_.layers, pool_, SubSeed(SeedOf("beats"), step));
    const float rate = (lesson_.afresh ? kRateAfresh : kRate) * RateShare(step, steps);
    Descend(Network::kBeats, slopes, home_, step, rate, state_.moments, state_.layers);
    if (++state_.step == steps) StepBack(Network::kBeats);
    if (int64_t{state_.step} * kCurvePoints / steps > int64_t{step} * kCurvePoints / steps) AddCurvePoint();
  }

  // The latest scenes, as the finished beat network hears them.
  std::vector<BarExample> GatherBarExamples() {
    const size_t end = GroupsAt(lesson_.steps - 1);
    pool_.FillUpTo(end, onlooker_.stop);
    std::vector<std::vector<BarExample>> groups(
        std::min(end, InProportion(lesson_.steps, 0.04, Pool::kMostGroups, 2000)));
    ParallelFor(groups.size(), [&](size_t index) {
      if (onlooker_.stop.stop_requested()) throw Interrupted();
      const NoDenormals quickly;
      Dice dice(SubSeed(SeedOf("bar examples"), index));
      groups[index] = BarExamplesOf(dice, state_.layers, pool_.Group(end - 1 - index));
    });
    std::vector<BarExample> examples;
    for (std::vector<BarExample>& group : groups) std::ranges::move(group, std::back_inserter(examples));
    return examples;
  }

  // This is short, so it has no checkpoints.
  void LearnBars() {
    const std::vector<BarExample> examples = GatherBarExamples();
    const auto steps = static_cast<int>(examples.empty() ? 0 : InProportion(lesson_.steps, 0.1, 1, 4000));
    for (int step = 0; step < steps; ++step) {
      Report("learning bars", 1 - kBarsShare * (steps - step) / steps);
      const Layers& slopes = gradients_.OfBars(state_.layers, examples, SubSeed(SeedOf("bars"), step));
      const float rate = (lesson_.afresh ? kRateAfresh : kBarRate) * RateShare(step, steps);
      Descend(Network::kBars, slopes, home_, step, rate, state_.moments, state_.layers);
    }
    StepBack(Network::kBars);
  }

  void StepBack(Network network) {
    for (size_t index = 0; index < home_.size() && !lesson_.afresh; ++index) {
      if (!BelongsTo(index, network)) continue;
      const std::span<float> values = state_.layers[index].values();
      std::ranges::transform(home_[index].values(), values, values.begin(),
                             [](float old, float trained) { return fw::Lerp(old, trained, kShareOfChangeKept); });
    }
  }

  const Lesson& lesson_;
  const Onlooker& onlooker_;
  const fw::neural::ModelShape shape_;
  const Layers home_;
  Checkpoint state_;
  Pool pool_;
  Probe learnt_probe_, held_back_probe_;
  Gradients gradients_;
};

}  // namespace

Learnt Learn(const Lesson& lesson, std::string_view checkpoint, const Onlooker& onlooker) {
  const auto seed_of = [&](std::string_view part) { return SubSeed(lesson.seed, part); };
  SoundStore store(lesson.scratch_folder);
  onlooker.progress("reading the music", 0);
  const auto [recordings, unheard] = GatherRecordings(lesson.venue, store, onlooker.stop);
  const Surroundings surroundings(store, recordings, seed_of("surroundings"));
  const double most_s = std::clamp(kMusicSPerStep * lesson.steps, kLeastMusicS, kMostMusicS);
  const Playlist music(GatherSongs(lesson.tracks, most_s, seed_of("songs"), store, onlooker.stop, [&](double share) {
    onlooker.progress("reading the music", kGatheringShare * share);
  }));
  if (music.empty()) throw InputError("there is no labelled music to learn from");
  const Playlist held_back(GatherSongs(lesson.held_back, std::min(most_s, kMostHeldBackS), seed_of("held back"), store,
                                       onlooker.stop, [](double) {}));
  const Playlist rehearsal(
      GatherRehearsal(InProportion(lesson.steps, 0.03, 4, 600), seed_of("rehearsal"), store, onlooker.stop));

  const SceneMixer mixer = {store, surroundings, music, rehearsal};
  Checkpoint last = Training(lesson, onlooker, mixer, {store, surroundings, held_back, rehearsal}).Run(checkpoint);
  const std::string note = fmt::format("Learnt from {} ({}) in {}\n{}", Count(music.size(), "track"),
                                       FormatDuration(music.teaching_s()), Count(lesson.steps, "step"), lesson.note);
  const ModelFile model = Quantise(ModelOf(last.layers, lesson.start.view().shape()), note);

  onlooker.progress("checking that nothing is forgotten", 1);
  const Examiner examiner = {lesson.start, model, onlooker.stop};
  const size_t pieces = InProportion(lesson.steps, 0.05, 4, 100);
  return {model,
          std::move(last.curve),
          music.size(),
          music.teaching_s(),
          examiner.F1(store, held_back),
          examiner.F1(store, Playlist(GatherRehearsal(pieces, seed_of("exam"), store, onlooker.stop))),
          examiner.Phantoms(Surroundings(store, unheard, seed_of("exam")), pieces, seed_of("exam"))};
}

}  // namespace tactus::learn
