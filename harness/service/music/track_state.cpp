#include "harness/service/music/track_state.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "harness/base/errors.h"
#include "harness/labels/intervals.h"
#include "harness/library/check/attacks.h"
#include "harness/library/track_audio.h"

namespace tactus {
namespace {

// The check holds what it hears in memory, and a DJ set would not fit a Pi's.
constexpr double kLongestCheckedSeconds = 600;

std::string FileStamp(const std::filesystem::path& path) {
  std::error_code error;
  return fmt::format("{} {} {}\n", path.string(), std::filesystem::file_size(path, error),
                     std::filesystem::last_write_time(path, error).time_since_epoch().count());
}

}  // namespace

std::string_view NameOf(TrackState state) {
  constexpr auto kNames =
      std::to_array<std::string_view>({"doubtful", "unreadable", "unlabelled", "labelled", "accepted", "rejected"});
  return kNames.at(static_cast<size_t>(state));
}

TrackState TrackStanding::state() const {
  if (origin.review == LabelReview::kRejected) return TrackState::kRejected;
  if (!error.empty()) return TrackState::kUnreadable;
  if (!has_labels) return TrackState::kUnlabelled;
  if (origin.review == LabelReview::kAccepted) return TrackState::kAccepted;
  const bool is_doubtful = is_draft || !origin.trusted.value_or(true) || (warnings && !warnings->empty());
  return is_doubtful ? TrackState::kDoubtful : TrackState::kLabelled;
}

std::string StampOf(const LabelVersions& versions) {
  return AudioStampOf(versions) + FileStamp(versions.CurrentFile());
}

std::string AudioStampOf(const LabelVersions& versions) { return FileStamp(versions.track().audio.path); }

TrackStanding ReadStanding(const LabelVersions& versions) {
  TrackStanding standing{.id = versions.track().audio.id, .stamp = StampOf(versions)};
  try {
    const std::optional<Labels> labels = versions.Read();
    if (!labels) return standing;
    standing.has_labels = true;
    standing.is_draft = !versions.track().has_beats();
    standing.origin = labels->origin;
    standing.beats = labels->beats_s.size();
    standing.bpm = TempoBpm(labels->beats_s);
  } catch (const InputError& error) {
    standing.error = error.what();
  }
  return standing;
}

void CheckStanding(TrackStanding& standing, const LabelVersions& versions, const std::stop_token& stop) {
  standing.warnings.emplace();
  try {
    Track track;
    track.audio_path = versions.track().audio.path;
    if (!standing.duration_s) standing.duration_s = MeasureDuration(track.audio_path, stop);
    std::optional<Labels> labels = versions.Read();
    if (!labels) return;
    track.labels = std::move(*labels);
    track.duration_s = *standing.duration_s;
    track.window = {0, std::min(track.duration_s, kLongestCheckedSeconds)};
    standing.warnings = CheckLabels(track, LoadAudio(track, kAttackAnalysisRateHz)).warnings;
  } catch (const std::exception& error) {
    standing.error = error.what();
  }
}

}  // namespace tactus
