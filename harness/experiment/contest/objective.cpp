#include "harness/experiment/contest/objective.h"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/errors.h"
#include "harness/base/random.h"
#include "harness/base/text.h"
#include "harness/device/onset_settings.h"

namespace tactus {
namespace {

size_t TracksScoredBy(const Setup& setup, const Objective& objective) {
  return std::ranges::count_if(setup.tracks, [&](const Track& track) { return objective.CanScore(track); });
}

}  // namespace

bool IsDetectorSetting(const SettingInfo* setting) { return DecidesOnsets(*setting); }

ObjectiveKind Objective::kind() const {
  return static_cast<ObjectiveKind>(std::ranges::find(kObjectives, score, &Objective::score) - kObjectives.begin());
}

bool Objective::CanScore(const Track& track) const {
  return (ScoreEvents(track.labels, track.window, {}).*score).has_value();
}

Objective ChooseObjective(const Setup& setup, const SettingList& varied, std::vector<std::string>& notes) {
  std::string asked = Lowercase(setup.spec.objective);
  std::ranges::replace(asked, '-', '_');
  if (asked == "f1" || asked == "beat" || asked == "beat_f1") return {};
  for (const Objective& objective : kObjectives) {
    if (objective.name != asked && objective.name != asked + "_f1") continue;
    if (TracksScoredBy(setup, objective) > 0) return objective;
    const std::string_view labelled =
        objective.score == &Scores::octave_f1 ? "beat" : objective.name.substr(0, objective.name.find('_'));
    throw InputError(fmt::format("--objective {}: no track has {} labels", objective.name, labelled));
  }
  if (asked != "auto") {
    throw InputError(
        fmt::format("--objective is auto, f1, onset_f1, downbeat_f1 or octave_f1, not '{}'", setup.spec.objective));
  }
  if (varied.empty() || !std::ranges::all_of(varied, IsDetectorSetting)) return {};
  // A few tracks with onset labels must not take the decision from a library of beat labels.
  const size_t with_onsets = TracksScoredBy(setup, kOnsetObjective);
  if (with_onsets == 0 || 2 * with_onsets < TracksScoredBy(setup, {})) return {};
  AddNote(notes, "Detector settings are judged by onset F1; --objective f1 judges them by beat F1.");
  return kOnsetObjective;
}

TrackSplit ShuffledTracks(const Setup& setup, const Objective& objective) {
  TrackSplit split;
  for (size_t track = 0; track < setup.tracks.size(); ++track) {
    (objective.CanScore(setup.tracks[track]) ? split.scored : split.unscored).push_back(track);
    if (setup.tracks[track].rejected()) split.rejected.push_back(track);
  }
  Random(SubSeed(setup.spec.rig.seed, "track order")).Shuffle(split.scored);
  return split;
}

}  // namespace tactus
