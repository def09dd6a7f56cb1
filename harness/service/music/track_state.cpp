#include "harness/service/music/track_state.h"

#include <algorithm>
#include <array>
#include <functional>

#include "harness/base/errors.h"
#include "harness/labels/fit.h"
#include "harness/labels/labels.h"
#include "harness/library/check/attacks.h"
#include "harness/library/track_audio.h"

namespace tactus {
namespace {

// The check holds what it hears in memory, and a DJ set would not fit a Pi's.
constexpr double kLongestCheckedSeconds = 600;

FileStamp StampOfCheck(const TrackStanding& standing) {
  return standing.entry.audio.stamp ^ static_cast<FileStamp>(std::hash<std::string>()(standing.labels.contents));
}

}  // namespace

std::string_view NameOf(TrackState state) {
  constexpr std::array<std::string_view, kTrackStates> kNames = {"doubtful", "unreadable", "unlabelled", "labelled",
                                                                 "accepted", "rejected",   "unread"};
  return kNames.at(static_cast<size_t>(state));
}

TrackState TrackStanding::state() const {
  const LabelOrigin& origin = labels.origin;
  if (entry.known.sound.empty()) return TrackState::kUnread;
  if (origin.review == LabelReview::kRejected) return TrackState::kRejected;
  if (!error.empty()) return TrackState::kUnreadable;
  if (!has_beats()) return TrackState::kUnlabelled;
  if (origin.review == LabelReview::kAccepted && !is_draft()) return TrackState::kAccepted;
  const bool is_doubtful = is_draft() || !origin.trusted.value_or(true) || (warnings && !warnings->empty());
  return is_doubtful ? TrackState::kDoubtful : TrackState::kLabelled;
}

TrackStanding ReadStanding(Catalogue& catalogue, CatalogueEntry entry) {
  TrackStanding standing{std::move(entry)};
  standing.labels = catalogue.Summarise(standing.entry);
  standing.error = standing.labels.error.empty() ? standing.entry.known.error : standing.labels.error;
  // An error or none, and then each warning's kind and message.
  const auto check = catalogue.memo().Recall(Memo::Topic::kCheck, standing.entry.audio.path, StampOfCheck(standing));
  if (!check) return standing;
  if (standing.error.empty()) standing.error = check->at(0);
  standing.warnings.emplace();
  for (size_t i = 1; i + 1 < check->size(); i += 2) standing.warnings->push_back({check->at(i), check->at(i + 1)});
  return standing;
}

void CheckStanding(Catalogue& catalogue, const TrackStanding& standing, const std::stop_token& stop) {
  const CatalogueEntry& entry = standing.entry;
  try {
    const AudioReading reading = catalogue.ReadThrough(entry.audio, stop);
    if (!reading.error.empty()) throw InputError(reading.error);
    Track track;
    track.audio_path = catalogue.AudioPath(entry.audio);
    track.duration_s = reading.duration_s;
    track.window = {0, std::min(track.duration_s, kLongestCheckedSeconds)};
    track.labels =
        standing.is_draft() ? ReadLabels(catalogue.LabelPath(entry.files.draft)) : catalogue.ReadLabels(entry);
    std::vector<std::string> also_found_below;
    CheckLabelsFit(track.labels, track.duration_s, catalogue.LabelPath(entry.files.beats), also_found_below);
    Memo::Fields fields = {""};
    for (const auto& [kind, message] : CheckLabels(track, LoadAudio(track, kAttackAnalysisRateHz)).warnings)
      fields.insert(fields.end(), {kind, message});
    catalogue.memo().Remember(Memo::Topic::kCheck, entry.audio.path, StampOfCheck(standing), fields);
  } catch (const Interrupted&) {
    throw;
  } catch (const std::exception& error) {
    RememberFailure(catalogue, standing, error.what());
  }
}

void RememberFailure(Catalogue& catalogue, const TrackStanding& standing, const std::string& error) {
  catalogue.memo().Remember(Memo::Topic::kCheck, standing.entry.audio.path, StampOfCheck(standing), {error}, false);
}

}  // namespace tactus
