#pragma once

#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "harness/library/catalogue/catalogue.h"
#include "harness/library/check/label_check.h"

namespace tactus {

// In the order in which they want a person's attention. A track is unread until the daemon has got to it.
enum class TrackState { kDoubtful, kUnreadable, kUnlabelled, kLabelled, kAccepted, kRejected, kUnread };
inline constexpr size_t kTrackStates = 7;
std::string_view NameOf(TrackState state);

// What is known of one track of the daemon's library.
struct TrackStanding {
  CatalogueEntry entry = {};  // only its audio, while it is unread
  LabelSummary labels = {};
  std::string error = {};
  std::optional<std::vector<LabelWarning>> warnings = {};  // these need the audio decoded, and so come later
  std::string copy_of = {};

  // The labeller does not trust it, so experiments leave it out until a person has seen it.
  bool is_draft() const { return !entry.files.draft.empty(); }
  bool has_beats() const { return !entry.files.beats.empty() || is_draft(); }
  bool awaits_check() const { return has_beats() && !warnings && error.empty(); }
  TrackState state() const;
};

// Decodes nothing.
TrackStanding ReadStanding(Catalogue& catalogue, CatalogueEntry entry);
// Has the catalogue remember the warnings of `music check`, or an error, for ReadStanding. Throws Interrupted.
void CheckStanding(Catalogue& catalogue, const TrackStanding& standing, const std::stop_token& stop);
void RememberFailure(Catalogue& catalogue, const TrackStanding& standing, const std::string& error);

}  // namespace tactus
