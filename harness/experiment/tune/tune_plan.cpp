#include "harness/experiment/tune/tune_plan.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>

#include "harness/base/errors.h"
#include "harness/base/text.h"
#include "harness/device/link/virtual_port.h"
#include "harness/experiment/contest/own_tracker.h"
#include "harness/experiment/contest/standings.h"

namespace tactus {
namespace {

constexpr int kDefaultBudget = 100;
constexpr int kDefaultSiftingBudget = 400;
constexpr int kLeastSiftingPlays = 4;
constexpr int kLargestBudget = 100000;
constexpr size_t kMostTunedSettings = 64;
constexpr double kHeldBackShare = 0.4;  // of the tracks; of the budget, at most
constexpr size_t kFinalistCount = 4;
constexpr int kBudgetWithSpares = 12;
// In the search, a track without beats scores 1 when the device is quiet and 0 at this rate.
constexpr double kWorstPhantomsPerMin = 120;

void ReadTunedSettings(TunePlan& plan) {
  const Setup& setup = plan.setup;
  plan.baseline = ReadBaseline(setup, plan.notes);
  if (plan.sifts) {
    plan.settings = SettingsToSift(setup, plan.baseline);
    if (plan.settings.empty()) throw InputError("these devices have no setting that could be tuned");
    return;
  }
  plan.settings = ReadParams(setup);
  if (plan.settings.size() > kMostTunedSettings) {
    throw InputError(fmt::format("tune takes at most {} settings, not {}", kMostTunedSettings, plan.settings.size()));
  }
  plan.baseline = WithTrackerFor(setup, plan.settings, plan.baseline, plan.announcements);
  for (const SettingInfo* setting : plan.settings) {
    if (auto reason = WhyInert(setup.settings, *setting, plan.baseline, plan.settings)) AddNote(plan.notes, *reason);
  }
}

size_t ReadScreenDevices(const std::string& screen) {
  if (screen.empty()) return 0;
  if (!IsSimulatedPort(screen)) throw InputError(fmt::format("--screen takes sim:N, not '{}'", screen));
  return ParseVirtualPort(screen).devices;
}

// For one track on the rig.
int PlaysFor(size_t candidates, const Setup& setup) {
  const size_t devices = setup.devices.size();
  return static_cast<int>(setup.terms.repeats_sound ? candidates : (candidates + devices - 1) / devices);
}

void DivideTracks(TunePlan& plan) {
  const TrackSplit all = ShuffledTracks(plan.setup, plan.objective);
  if (all.scored.size() < 2) {
    throw InputError(fmt::format("tune needs two tracks that give an {}, to keep one back; there {}",
                                 plan.objective.label, all.scored.empty() ? "is none" : "is one"));
  }
  std::vector<size_t> beatless = all.unscored;
  std::erase_if(beatless, [&](size_t track) {
    return !Objective{.score = &Scores::phantom_beats_per_min}.CanScore(plan.setup.tracks[track]);
  });
  const int round_plays = PlaysFor(2, plan.setup);
  const size_t rounds = std::max(1L, std::lround(kHeldBackShare * plan.budget / round_plays));
  const size_t guards = std::min((beatless.size() + 1) / 2, rounds / 4);
  const size_t wanted = std::max(2L, std::lround(kHeldBackShare * all.scored.size()));
  const size_t held = std::min({wanted, all.scored.size() - 1, rounds - guards});
  plan.held_back = {
      {all.scored.begin(), all.scored.begin() + held}, {beatless.begin(), beatless.begin() + guards}, all.rejected};
  beatless.erase(beatless.begin(), beatless.begin() + guards);
  // Only a few, or the search would learn to keep silent.
  beatless.resize(std::min(beatless.size(), (all.scored.size() - held + 3) / 4));
  plan.search_tracks = {{all.scored.begin() + held, all.scored.end()}, beatless};
  plan.validation_repeats = std::min<int>(plan.setup.spec.repeats, rounds / (held + guards));
  plan.validation_plays = static_cast<int>(held + guards) * plan.validation_repeats * round_plays;
  plan.spare_plays = plan.budget < kBudgetWithSpares * round_plays ? 0 : 2 * round_plays;
  if (held < 5) {
    AddNote(plan.notes, fmt::format("With only {} kept back, the validation can confirm {}.", Count(held, "track"),
                                    held == 1 ? "nothing" : "only a large gain"));
  }
}

}  // namespace

TunePlan::TunePlan(const Setup& given)
    : setup(given),
      sifts(given.spec.params.empty() && given.spec.modes.empty()),
      screen_devices(ReadScreenDevices(given.spec.screen)) {
  ReadTunedSettings(*this);
  if (std::ranges::count(settings, kTrackerSetting, &SettingInfo::name) == 0) reference = TrackerOf(baseline);
  objective = ChooseObjective(setup, settings, notes);
  budget = setup.spec.budget.value_or((sifts ? kDefaultSiftingBudget : kDefaultBudget) *
                                      (setup.terms.trials_are_cheap ? 2 : 1));
  const int least = 2 * PlaysFor(2, setup) + (screens() ? PlaysFor(kFinalistCount, setup)
                                              : sifts   ? 2 * kLeastSiftingPlays
                                                        : 1);
  if (budget < least || budget > kLargestBudget) {
    throw InputError(fmt::format("--budget is {} to {} plays on this rig, not {}", least, kLargestBudget, budget));
  }
  DivideTracks(*this);
  search_plays = budget - validation_plays - spare_plays;
  if (!screens()) return;
  finalists = std::clamp(setup.devices.size(), kFinalistCount, 2 * kFinalistCount);
  screen_plays = std::clamp(2 * budget, sifts ? kDefaultSiftingBudget : 40, 1000);
  search_plays = FinalRound(std::vector<Configuration>(finalists), false).MaxPlays();
}

std::string TunePlan::ReferenceName() const {
  const auto was_kept = [](const SettingInfo& setting) { return !setting.kept_as_found.empty(); };
  const std::string start = std::ranges::any_of(setup.settings, was_kept) ? "the values found" : "the defaults";
  return reference.empty() ? start : start + " of " + Describe(reference);
}

SiftingPlan TunePlan::Sifting() const {
  return {.settings = settings,
          .baseline = baseline,
          .objective = objective,
          .tracks = search_tracks.scored,
          .devices = search_devices(),
          .plays = sifts ? (screens() ? screen_plays : search_plays) / 2 : 0,
          .repeats_sound = search_repeats_sound()};
}

SearchSpace TunePlan::SpaceOf(const SettingList& chosen) const {
  SettingList in_order = settings;
  std::erase_if(in_order, [&](const SettingInfo* setting) { return std::ranges::count(chosen, setting) == 0; });
  // Sifted settings were picked for looking good on the very tracks that the search hears.
  constexpr double kErrorsAfterSifting = 2.5;
  return {setup.settings, in_order, baseline, sifts ? kErrorsAfterSifting : 1};
}

Contest TunePlan::Validation(const Configuration& best) const {
  Contest contest{.stage = tune_stage::kValidate,
                  .candidates = {reference},
                  .objective = objective,
                  .tracks = held_back,
                  .repeats = validation_repeats,
                  .devices = setup.devices.size(),
                  .repeats_sound = setup.terms.repeats_sound,
                  .pace = Contest::Pace::kAllDevices};
  if (best != reference) contest.candidates.emplace_back(best);
  return contest;
}

Contest TunePlan::FinalRound(const std::vector<Configuration>& candidates, bool simulated) const {
  const size_t rounds = std::max(1, (budget - validation_plays - spare_plays) / PlaysFor(finalists, setup));
  std::vector<size_t> tracks = search_tracks.scored;
  tracks.resize(std::min(rounds, tracks.size()));
  return {.stage = simulated ? tune_stage::kScreenFinalists : tune_stage::kFinalists,
          .candidates = {candidates.begin(), candidates.end()},
          .objective = objective,
          .tracks = {tracks, {}},
          .repeats = std::min<int>(setup.spec.repeats, rounds / tracks.size()),
          .devices = simulated ? screen_devices : setup.devices.size(),
          .repeats_sound = !simulated && setup.terms.repeats_sound,
          .pace = Contest::Pace::kAllDevices};
}

Configuration TunePlan::BestFinalist(const std::vector<Configuration>& candidates, std::span<const Take> takes) const {
  const Contest round = FinalRound(candidates, false);
  const Standings standings = Judge(round, round.TallyOf(takes));
  return candidates[standings.gains[standings.leader].mean > 0 ? standings.leader : 0];
}

ResponseSurface TunePlan::Surface(const SearchSpace& space, std::span<const Take> takes) const {
  std::map<std::string, size_t> devices;
  std::map<std::tuple<size_t, int, size_t>, size_t> sounds;
  std::vector<SurfaceSample> samples;
  for (const Take& take : takes) {
    if (!take.valid() || take.trial.stage != search_stage()) continue;
    std::optional<double> score = take.scores.*objective.score;
    if (const auto phantoms = take.scores.phantom_beats_per_min; phantoms && !score) {
      score = std::max(0.0, 1 - *phantoms / kWorstPhantomsPerMin);
    }
    const size_t device = devices.try_emplace(take.device_id, devices.size()).first->second;
    if (!score) continue;
    SurfaceSample& sample = samples.emplace_back(
        SurfaceSample{space.LevelsOf(take.trial.candidate.settings), take.trial.track, device, *score});
    // Each captured take gets an offset of its own, which pairs the settings that heard it.
    if (search_repeats_sound())
      sample.track = sounds.try_emplace({take.trial.track, take.trial.repeat, device}, sounds.size()).first->second;
  }
  return {space.Factors(), samples};
}

}  // namespace tactus
