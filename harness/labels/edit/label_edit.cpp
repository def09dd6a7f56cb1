#include "harness/labels/edit/label_edit.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "harness/base/errors.h"
#include "harness/labels/edit/beat_grid.h"
#include "harness/labels/edit/taps.h"
#include "harness/labels/intervals.h"
#include "harness/labels/stretches.h"

namespace tactus {
namespace {

using Action = LabelEdit::Action;

constexpr auto kEditActionNames = std::to_array<std::string_view>(
    {"halve", "double", "half-beat", "nudge", "downbeat", "tap", "unscored", "scored", "no-beat", "accept", "reject"});

void CheckEdit(const LabelEdit& edit, double duration_s) {
  const auto require = [](bool holds, const std::string& message) {
    if (!holds) throw InputError(message);
  };
  const auto in_track = [&](double time_s) { return time_s >= 0 && time_s <= duration_s; };
  const std::string in_range = fmt::format("must lie within the track's {:.2f} s", duration_s);
  const bool marks =
      edit.action == Action::kUnscored || edit.action == Action::kScored || edit.action == Action::kNoBeat;
  require(edit.stretch || !marks, "choose a stretch first");
  require(!edit.stretch || (in_track(edit.stretch->start_s) && edit.stretch->duration_s() > 0),
          "a stretch must begin within the track, and end after it begins");
  require(in_track(edit.time_s.value_or(0)), "time_s " + in_range);
  require(std::ranges::all_of(edit.taps_s, in_track), "every tap " + in_range);
  require(edit.action != Action::kDownbeat || edit.time_s, "time_s must say which beat begins a bar");
  require(edit.action != Action::kNudge || (edit.nudge_ms != 0 && std::abs(edit.nudge_ms) <= kLongestNudgeMs),
          fmt::format("nudge_ms must be from -{0} to {0}, and not 0", kLongestNudgeMs));
  require(edit.action != Action::kTap || edit.taps_s.size() >= kFewestTaps,
          fmt::format("tap at least {} beats", kFewestTaps));
  require(edit.beats_per_bar.value_or(2) >= 2 && edit.beats_per_bar.value_or(2) <= kMostBeatsPerBar,
          fmt::format("a bar has from 2 to {} beats", kMostBeatsPerBar));
}

std::vector<Window> WithoutStretch(const std::vector<Window>& stretches, const Window& cut) {
  std::vector<Window> left;
  for (const Window& stretch : stretches) {
    if (stretch.start_s < cut.start_s) left.push_back({stretch.start_s, std::min(stretch.end_s, cut.start_s)});
    if (stretch.end_s > cut.end_s) left.push_back({std::max(stretch.start_s, cut.end_s), stretch.end_s});
  }
  return left;
}

// Where there are no beats the mark stays, lest a flash there count as a phantom on a model's word alone.
void ScoreWhereverThereAreBeats(Labels& labels) {
  constexpr double kRestInBeats = 2.5;
  const double beat_s = TypicalInterval(labels.beats_s);
  std::vector<Window> runs;
  runs.reserve(labels.beats_s.size());
  for (const double time_s : labels.beats_s)
    runs.push_back({time_s - kRestInBeats / 2 * beat_s, time_s + kRestInBeats / 2 * beat_s});
  for (const Window& run : MergeStretches(std::move(runs))) labels.unscored = WithoutStretch(labels.unscored, run);
}

void MoveBeats(Labels& labels, const LabelEdit& edit, const Window& stretch, double duration_s) {
  MarkedBeats grid = GridWithin(labels, stretch);
  if (grid.size() < 2) throw InputError("there are no beats here to change: label the track, or tap them");
  const int beats_per_bar = edit.beats_per_bar.value_or(BeatsPerBar(grid));
  const double anchor_s = edit.time_s.value_or(FirstDownbeatSeconds(grid));
  if (edit.action == Action::kHalve) grid = Halved(grid, anchor_s);
  if (edit.action == Action::kDouble) grid = Doubled(grid);
  if (edit.action == Action::kHalfBeat) grid = OnTheOffBeat(grid);
  if (edit.action == Action::kNudge) {
    for (MarkedBeat& beat : grid) beat.time_s += edit.nudge_ms / 1000;
  }
  const bool changes_tempo = edit.action == Action::kHalve || edit.action == Action::kDouble;
  if (edit.action == Action::kDownbeat || (changes_tempo && labels.downbeats_s))
    CountBars(grid, anchor_s, beats_per_bar);
  ReplaceBeats(labels, stretch, grid, duration_s);
}

void UseTaps(Labels& labels, const LabelEdit& edit, double duration_s) {
  const std::vector<double> beats_s = SteadyTaps(edit.taps_s);
  MarkedBeats grid;
  for (const double time_s : beats_s) grid.push_back({time_s, false});
  const double half_beat_s = UsualGapSeconds(grid) / 2;
  const Window tapped{beats_s.front() - half_beat_s, beats_s.back() + half_beat_s};
  if (labels.downbeats_s) {
    // The bars stay near where they were.
    const MarkedBeats all = GridWithin(labels, {0, duration_s});
    const double downbeat_s = FirstDownbeatSeconds(GridWithin(labels, tapped));
    CountBars(grid, downbeat_s, edit.beats_per_bar.value_or(BeatsPerBar(all)));
  }
  ReplaceBeats(labels, tapped, grid, duration_s);
  labels.unscored = WithoutStretch(labels.unscored, tapped);
}

}  // namespace

LabelEdit::Action ParseEditAction(std::string_view name) {
  const auto* found = std::ranges::find(kEditActionNames, name);
  if (found == kEditActionNames.end()) {
    throw InputError(fmt::format("the action must be undo, redo, adopt, {}", fmt::join(kEditActionNames, ", ")));
  }
  return static_cast<Action>(found - kEditActionNames.begin());
}

std::string_view DeedOf(LabelEdit::Action action) {
  constexpr auto kDeeds = std::to_array<std::string_view>(
      {"halved the tempo of", "doubled the tempo of", "moved by half a beat", "nudged the beats of", "set the bars of",
       "tapped the beats of", "left unscored a stretch of", "scored again a stretch of", "marked no beat in",
       "accepted", "rejected"});
  static_assert(kDeeds.size() == kEditActionNames.size());
  return kDeeds.at(static_cast<size_t>(action));
}

Labels UnknownLabels(double duration_s) { return {.unscored = {{0, duration_s}}}; }

Labels ApplyEdit(Labels labels, const LabelEdit& edit, double duration_s) {
  CheckEdit(edit, duration_s);
  Window stretch = edit.stretch.value_or(Window{0, duration_s});
  stretch.end_s = std::min(stretch.end_s, duration_s);
  const bool was_doubted = labels.origin.trusted == false && labels.origin.review != LabelReview::kAccepted;
  if (was_doubted && edit.action != Action::kReject) ScoreWhereverThereAreBeats(labels);
  switch (edit.action) {
    case Action::kAccept:
      if (labels.beats_s.empty() && labels.unscored == UnknownLabels(duration_s).unscored) {
        throw InputError("there are no labels to accept");
      }
      if (TimesOutside(labels.beats_s, labels.unscored).empty()) ScoreWhereverThereAreBeats(labels);
      labels.origin.review = LabelReview::kAccepted;
      return labels;
    case Action::kReject:
      labels.origin.review = LabelReview::kRejected;
      return labels;
    case Action::kTap:
      UseTaps(labels, edit, duration_s);
      break;
    case Action::kUnscored:
      labels.unscored.push_back(stretch);
      labels.unscored = MergeStretches(std::move(labels.unscored));
      break;
    case Action::kNoBeat:
      ReplaceBeats(labels, stretch, {}, duration_s);
      [[fallthrough]];
    case Action::kScored:
      labels.unscored = WithoutStretch(labels.unscored, stretch);
      break;
    default:
      MoveBeats(labels, edit, stretch, duration_s);
  }
  labels.origin = {.maker = LabelMaker::kPerson, .tool = labels.origin.tool, .review = labels.origin.review};
  return labels;
}

}  // namespace tactus
