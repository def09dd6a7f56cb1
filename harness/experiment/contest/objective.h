#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/experiment/contest/candidates.h"

namespace tactus {

using ScoreMember = std::optional<double> Scores::*;

// The score that decides an experiment.
struct Objective {
  std::string_view name = "f1";  // as in --objective and the reports
  std::string_view label = "F1";
  ScoreMember score = &Scores::f1;

  ObjectiveKind kind() const;

  // Whether the labels give this score in the track's window. Other tracks count for the guard rails alone.
  bool CanScore(const Track& track) const;
};

inline constexpr Objective kOnsetObjective = {"onset_f1", "onset F1", &Scores::onset_f1};
// In the order of ObjectiveKind.
inline constexpr std::array kObjectives = {Objective(), kOnsetObjective,
                                           Objective{"downbeat_f1", "downbeat F1", &Scores::downbeat_f1},
                                           Objective{"octave_f1", "octave F1", &Scores::octave_f1}};

inline const Objective& ObjectiveOf(ObjectiveKind kind) { return kObjectives.at(static_cast<size_t>(kind)); }

// Whether it belongs to the onset detectors, by its category.
bool IsDetectorSetting(const SettingInfo* setting);

// What --objective asks for. "auto" is onset F1 when all of `varied` are detector settings and the music has onset
// labels, which `notes` then says; else it is beat F1. Throws InputError.
Objective ChooseObjective(const Setup& setup, const SettingList& varied, std::vector<std::string>& notes);

// Indices into the setup's tracks, in the order of a seeded shuffle.
struct TrackSplit {
  std::vector<size_t> scored;
  std::vector<size_t> unscored;
  // Rejected since the experiment began. They keep their places above, so that its plan stays, and are not played.
  std::vector<size_t> rejected = {};
};

TrackSplit ShuffledTracks(const Setup& setup, const Objective& objective);

}  // namespace tactus
