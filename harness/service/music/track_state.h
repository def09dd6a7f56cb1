#pragma once

#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "harness/library/check/label_check.h"
#include "harness/library/label_versions.h"

namespace tactus {

// In the order in which they want a person's attention.
enum class TrackState { kDoubtful, kUnreadable, kUnlabelled, kLabelled, kAccepted, kRejected };
std::string_view NameOf(TrackState state);

// What is known of one track of the daemon's library.
struct TrackStanding {
  std::string id;
  std::string stamp = {};  // see StampOf
  bool has_labels = false;
  bool is_draft = false;  // the labeller does not trust it, so experiments leave it out until a person has seen it
  LabelOrigin origin = {};
  size_t beats = 0;
  double bpm = 0;
  std::string error = {};
  // These two need the audio decoded, and so come later.
  std::optional<double> duration_s = {};
  std::optional<std::vector<LabelWarning>> warnings = {};

  TrackState state() const;
};

// The sizes and times of a track's files: while it stays the same, so does the track's standing.
std::string StampOf(const LabelVersions& versions);
// The start of that, which stands for the audio.
std::string AudioStampOf(const LabelVersions& versions);
// Reads the labels alone.
TrackStanding ReadStanding(const LabelVersions& versions);
// Adds the duration and the warnings of `music check`, or an error.
void CheckStanding(TrackStanding& standing, const LabelVersions& versions, const std::stop_token& stop);

}  // namespace tactus
