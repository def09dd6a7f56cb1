#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "harness/experiment/contest/contest.h"
#include "harness/experiment/tune/search_space.h"
#include "harness/experiment/tune/sifting.h"

namespace tactus {

namespace tune_stage {
inline constexpr const char* kSearch = "search";
inline constexpr const char* kScreen = "screen";                     // the search, when it is simulated
inline constexpr const char* kScreenFinalists = "screen-finalists";  // simulated, to be held against the next
inline constexpr const char* kFinalists = "finalists";
inline constexpr const char* kValidate = "validate";
}  // namespace tune_stage

// How `tune` divides its tracks and its budget. The constructor throws InputError.
struct TunePlan {
  explicit TunePlan(const Setup& given);

  bool screens() const { return screen_devices > 0; }
  const char* search_stage() const { return screens() ? tune_stage::kScreen : tune_stage::kSearch; }
  size_t search_devices() const { return screens() ? screen_devices : setup.devices.size(); }
  // The simulation that screens plays afresh.
  bool search_repeats_sound() const { return setup.terms.repeats_sound && !screens(); }

  // "the defaults", or "the defaults of tracker=bayes"
  std::string ReferenceName() const;
  SiftingPlan Sifting() const;
  // Over those of `settings` that are in `chosen`, in that order whatever the order of `chosen`.
  SearchSpace SpaceOf(const SettingList& chosen) const;
  Contest Validation(const Configuration& best) const;
  Contest FinalRound(const std::vector<Configuration>& candidates, bool simulated) const;
  // The finalist that did best on the rig; the first, unless another gains on it.
  Configuration BestFinalist(const std::vector<Configuration>& candidates, std::span<const Take> takes) const;
  // Fitted to the search's valid takes among these.
  ResponseSurface Surface(const SearchSpace& space, std::span<const Take> takes) const;

  const Setup& setup;
  std::vector<std::string> announcements;
  std::vector<std::string> notes;
  bool sifts;  // no settings were named, so it finds its own among `settings`
  SettingList settings;
  Configuration baseline;
  Configuration reference;  // what the best must beat: the defaults, on the search's tracker unless that is tuned too
  Objective objective;
  int budget = 0;
  TrackSplit search_tracks;
  TrackSplit held_back;
  int validation_repeats = 1;
  int validation_plays = 0;
  int spare_plays = 0;   // for redoing a faulty last play within the budget
  int search_plays = 0;  // on the rig: sifting and the search, or with screening the finalists
  size_t screen_devices = 0;
  int screen_plays = 0;  // of simulated sifting and search
  size_t finalists = 0;
};

ExperimentReport TuneReport(const TunePlan& plan, std::span<const Take> takes);

}  // namespace tactus
