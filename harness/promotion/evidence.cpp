#include "harness/promotion/evidence.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "firmware/settings/version.h"
#include "harness/base/text.h"
#include "harness/experiment/contest/guard_rails.h"
#include "harness/experiment/contest/own_tracker.h"
#include "harness/experiment/next_steps.h"
#include "harness/experiment/results/number_text.h"
#include "harness/promotion/live_check.h"
#include "harness/promotion/picking.h"
#include "harness/promotion/validation_plan.h"

namespace tactus {
namespace {

using enum Refusal::Reason;

class Proposer {
 public:
  Proposer(Database& database, const StoredExperiment& experiment, const std::string& music_dir)
      : database_(database), experiment_(experiment), table_(experiment.setup.settings), music_dir_(music_dir) {}

  Proposal FromSweeps(const SweepFindings& findings) {
    const std::optional<SettingValues>& best = experiment_.report->best;
    const SweepResult& closest =
        *std::ranges::max_element(findings.sweeps, {}, [](const SweepResult& sweep) { return sweep.leader.delta; });
    if (!Nominate(ChangesIn(best ? *best : closest.leader.settings, experiment_.setup.spec.model))) return proposal_;
    if (best) {
      Refuse(kUnvalidated,
             "A sweep picks its best value by the same plays that measure it. The pick must still win a "
             "comparison, on music that the sweep did not hear if there is any.");
      PlanValidation(closest.objective, true);
    } else {
      Refuse(kUnclear, "No value beat the default.");
      if (closest.outcome == SweepResult::Outcome::kUnclear && closest.leader.delta > 0) {
        Refuse(kUnvalidated, "Its leader may be luck, and only music that the sweep did not hear can show otherwise.");
        PlanValidation(closest.objective, false);
      }
    }
    return Finish();
  }

  Proposal FromDuel(const Duel& duel) {
    const Candidate a = ChangesIn(duel.a.settings, duel.a.model);
    const Candidate b = ChangesIn(duel.b.settings, duel.b.model);
    const bool proposes_a =
        Promotable(a) != Candidate() && (Promotable(b) == Candidate() || duel.winner == Duel::Winner::kA);
    const Candidate& winner = proposes_a ? a : b;
    const Candidate& loser = proposes_a ? b : a;
    if (!Nominate(winner)) return proposal_;
    if (duel.winner != (proposes_a ? Duel::Winner::kA : Duel::Winner::kB)) {
      Refuse(kUnclear, fmt::format("{} did not win.", NameOf({}, Promotable(winner))));
      return Finish();
    }
    if (const std::string broken = BrokenRailsText(duel.gain.guard_rails); !broken.empty()) {
      Refuse(kGuardRail, fmt::format("It breaks a guard rail: {}.", broken));
    }
    if (loser != Candidate(proposal_.tracker) || winner != WholeSet()) {
      Refuse(kUnvalidated, fmt::format("{} beat {}, but {} must beat {}.", NameOf({}, winner), NameOf({}, loser),
                                       NameOf({}, WholeSet()), Describe(proposal_.tracker)));
      PlanValidation(duel.objective, true);
    } else if (!InfoOf(experiment_.setup.spec.kind).picks && !HoldsDespitePicking(duel, proposes_a ? -1 : 1)) {
      PlanValidation(duel.objective, false);
    } else if (NeedsLiveCheck(database_, experiment_, WholeSet())) {
      Refuse(kUnconfirmed,
             "The result is replayed. A short live run must show that boards with these values do what "
             "the replay says; like any capture, it records the room.");
      proposal_.validation = LiveCheckSpec(database_, experiment_, WholeSet());
    }
    return Finish();
  }

 private:
  Candidate ChangesIn(const SettingValues& values, const std::string& model) const {
    const bool is_default =
        experiment_.row.settings_version == int{fw::SETTINGS_VERSION} && model == ModelFile::Shipped().id();
    return {Overlay(table_, {}, ConfigurationOf(table_, values)), is_default ? "" : model};
  }
  Candidate Promotable(const Candidate& side) const {
    const bool has_tracker = WasTrackerUnderTest(experiment_.setup, *experiment_.report);
    return {has_tracker ? side.settings : WithoutTracker(side.settings), side.model};
  }
  Candidate WholeSet() const { return {Overlay(table_, proposal_.tracker, proposal_.changes), proposal_.model}; }
  void Refuse(Refusal::Reason reason, std::string message) {
    proposal_.refusals.push_back({reason, std::move(message)});
  }

  // False when there is nothing to promote.
  bool Nominate(const Candidate& winner) {
    proposal_.changes = Promotable(winner).settings;
    proposal_.model = winner.model;
    if (proposal_.changes.empty() && proposal_.model.empty()) {
      Refuse(kNoChange, "The experiment found nothing to put in place of the defaults.");
      return false;
    }
    picks_ = FindPicks(database_, experiment_, proposal_.changes);
    if (proposal_.changes.contains(kTrackerSetting)) return true;
    if (auto note = OtherTrackerNote(table_, SettingsIn(table_, proposal_.changes))) {
      proposal_.notes.push_back(std::move(*note));
      proposal_.tracker = TrackerOf(winner.settings);
    }
    return true;
  }

  // A pick is confirmed on music that did not choose it, or else passes the correction for having been picked.
  bool HoldsDespitePicking(const Duel& duel, double sign) {
    const std::set<std::string> heard = HeardAudio(picks_);
    std::vector<double> unheard_gains;
    for (const Duel::TrackPair& pair : duel.tracks) {
      const auto track = std::ranges::find(experiment_.setup.tracks, pair.id, &Track::id);
      if (track != experiment_.setup.tracks.end() && !HasHeard(heard, *track))
        unheard_gains.push_back(sign * pair.delta);
    }
    const size_t reused = duel.tracks.size() - unheard_gains.size();
    if (reused == 0) {
      if (!picks_.empty()) proposal_.notes.emplace_back("It was confirmed on music that had no part in choosing it.");
      return true;
    }
    const std::string overlap = fmt::format("{} of these {} helped to choose it in experiment {}", reused,
                                            Count(duel.tracks.size(), "track"), picks_.front().experiment);
    // Which of the two tests applies is fixed by the tracks, so the pick gets one chance and not two.
    const bool judges_unheard = unheard_gains.size() >= reused;
    const Estimate gain = EstimateMean(unheard_gains, kScoreResolution);
    const bool holds = judges_unheard ? gain.mean > 0 && gain.PValue() < kAlpha
                                      : HasPassedCorrection(picks_) || duel.gain.p_value < CorrectedAlpha(picks_);
    const std::string finding = judges_unheard
                                    ? fmt::format("{}. On the others alone it gains {}, which is {}.", overlap,
                                                  SignedNumber(gain.mean), holds ? "clear" : "not clear")
                                    : fmt::format("{}, and it {} the correction for having been picked.", overlap,
                                                  holds ? "passes" : "does not pass");
    holds ? proposal_.notes.push_back(finding) : Refuse(kUnvalidated, finding);
    return holds;
  }

  void PlanValidation(ObjectiveKind objective, bool may_reuse_tracks) {
    std::set<std::string> heard = HeardAudio(picks_);
    for (const Track& track : experiment_.setup.tracks) AddHeard(heard, track);
    proposal_.validation = ValidationSpec(
        database_, experiment_, {proposal_.tracker, WholeSet(), objective, heard, music_dir_, may_reuse_tracks});
    if (proposal_.validation) return;
    proposal_.refusals.back().message +=
        " The library has too few labelled tracks that it has not heard: add some, or "
        "name another folder with --music.";
  }

  Proposal Finish() {
    std::vector<std::string> unmeasured;
    for (const SettingInfo* setting : SettingsIn(table_, proposal_.changes)) {
      const bool is_felt = !proposal_.tracker.empty() && ActsOnDefaultTracker(table_, *setting);
      if (is_felt && !HasWonOnDefaultTracker(picks_, setting->name)) unmeasured.push_back(setting->name);
    }
    if (!proposal_.tracker.empty() && !proposal_.model.empty()) unmeasured.emplace_back("The model");
    if (!unmeasured.empty()) {
      Refuse(kSideEffect, fmt::format("{} would also change devices on the default tracker, but was measured only with "
                                      "{}. Leave it out, or sweep it on the default tracker.",
                                      Join(unmeasured, ", "), Describe(proposal_.tracker)));
    }
    if (experiment_.row.simulated) Refuse(kSimulated, "The result is only simulated; no real device has confirmed it.");
    return proposal_;
  }

  Database& database_;
  const StoredExperiment& experiment_;
  const SettingsTable& table_;
  const std::string& music_dir_;
  Proposal proposal_;
  std::vector<Pick> picks_;
};

}  // namespace

const Duel* DuelIn(const ExperimentReport& report) {
  if (const auto* tuning = std::get_if<TuningFindings>(&report.findings)) return &tuning->validation;
  if (const auto* learning = std::get_if<LearningFindings>(&report.findings)) return &learning->validation;
  const auto* comparison = std::get_if<ComparisonFindings>(&report.findings);
  return comparison == nullptr ? nullptr : &comparison->duel;
}

Proposal Propose(Database& database, const StoredExperiment& experiment, const std::string& music_dir) {
  if (!experiment.is_finished()) {
    return {.refusals = {{kUnfinished, fmt::format("The experiment is {}.", experiment.row.status)}}};
  }
  const auto* tuning = std::get_if<TuningFindings>(&experiment.report->findings);
  if (tuning != nullptr && tuning->validation_of != TuningFindings::Validated::kBest) {
    return {.refusals = {{kNoChange, "The experiment found nothing to put in place of the defaults."}}};
  }
  if (TestsOtherFirmware(experiment.setup.spec))
    return {
        .refusals = {{kNoChange, "It tested an image or an outside program, and a promotion changes only defaults."}}};
  Proposer proposer(database, experiment, music_dir);
  if (const Duel* duel = DuelIn(*experiment.report)) return proposer.FromDuel(*duel);
  const auto* sweeps = std::get_if<SweepFindings>(&experiment.report->findings);
  if (sweeps != nullptr && !sweeps->sweeps.empty()) return proposer.FromSweeps(*sweeps);
  return {.refusals = {{kNoChange, "Only multi-sweep, compare, tune and learn can have a winner."}}};
}

}  // namespace tactus
