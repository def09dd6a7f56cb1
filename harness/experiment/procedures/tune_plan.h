#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "harness/base/json_fwd.h"
#include "harness/experiment/procedures/contest.h"
#include "harness/experiment/procedures/search_space.h"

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

  bool screens() const { return screen_seats > 0; }
  const char* search_stage() const { return screens() ? tune_stage::kScreen : tune_stage::kSearch; }

  Contest Validation(const Configuration& best) const;
  Contest FinalRound(std::vector<Configuration> finalists, bool simulated) const;
  // Fitted to the search's valid takes among these.
  ResponseSurface Surface(std::span<const Take> takes) const;

  const Setup& setup;
  std::vector<std::string> notes;
  SearchSpace space;
  Objective objective;
  int budget;
  TrackSplit search_tracks;
  TrackSplit held_back;  // tracks without beats are in both: they only guard against phantom beats
  int validation_repeats = 1;
  int validation_plays = 0;
  int spare_plays = 0;   // for redoing a faulty last play within the budget
  int search_plays = 0;  // on the rig: the search, or with screening the finalists
  size_t screen_seats = 0;
  int screen_plays = 0;  // of the simulated search
  size_t finalists = 0;
};

Json TuneReport(const TunePlan& plan, std::span<const Take> takes);

}  // namespace tactus
