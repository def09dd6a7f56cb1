#include "harness/experiment/check/check.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "harness/base/averages.h"
#include "harness/base/errors.h"
#include "harness/base/text.h"
#include "harness/experiment/check/pass_rule.h"
#include "harness/experiment/contest/caveats.h"
#include "harness/experiment/contest/other_firmware.h"
#include "harness/experiment/contest/report_parts.h"
#include "harness/rig/live/calibration/calibration.h"

namespace tactus {
namespace {

constexpr size_t kFewestLiveTracks = 5;

// Takes that agree in this are a pair.
using PairKey = std::tuple<size_t, int, size_t>;

PairKey PairKeyOf(const Trial& trial) { return {trial.track, trial.repeat, trial.device_slot}; }

struct TakePair {
  Take before;
  Take now;
};

CheckFindings::Firmware FirmwareOf(const DeviceInfo& device) {
  return {device.build, device.commit.hash, device.commit.is_dirty, device.commit.time_s};
}

std::optional<double> HeardDbfs(const Take& take) {
  const auto level = take.conditions.find("raw_level");
  const auto gain = take.conditions.find("mic_gain");
  if (level == take.conditions.end() || gain == take.conditions.end() || level->second <= 0) return std::nullopt;
  return DbfsAtUnityGain(level->second, gain->second);
}

// A speaker that was turned down, or a covered microphone, would pass for worse firmware.
std::string ChangeOfLevel(std::span<const TakePair> pairs) {
  constexpr double kLargestChangeDb = 6;
  std::map<std::string, std::vector<double>> changes_db;
  for (const auto& [before, now] : pairs) {
    if (HeardDbfs(before) && HeardDbfs(now)) changes_db[now.device_id].push_back(*HeardDbfs(now) - *HeardDbfs(before));
  }
  for (const auto& [device, of_takes] : changes_db) {
    if (const double change_db = MedianOf(of_takes); std::abs(change_db) > kLargestChangeDb) {
      return fmt::format(
          "{} hears the music {:.0f} dB {} than in the baseline. Look at the speaker's volume, the microphone and the "
          "room",
          device, std::abs(change_db), change_db < 0 ? "softer" : "louder");
    }
  }
  return "";
}

class Check final : public Procedure {
 public:
  explicit Check(const Setup& setup)
      : setup_(setup),
        reference_(*setup.reference),
        max_loss_(setup.spec.max_loss.value_or(kUsualMaxLoss)),
        candidate_(SideWithImage(setup, "image", {}, notes_)),
        objective_(ChooseObjective(setup, {}, notes_)) {
    if (!(max_loss_ >= 0 && max_loss_ <= 1))
      throw InputError(fmt::format("--max-loss is from 0 to 1, not {}", max_loss_));
    for (const Reference::HeardTake& heard : reference_.takes) {
      Trial trial = heard.take.trial;
      if (setup.tracks.at(trial.track).rejected()) continue;
      trial.candidate = candidate_;
      if (!setup.terms.repeats_sound) trial.device_slot = PositionToday(heard.take.device_id);
      if (before_.try_emplace(PairKeyOf(trial), &heard).second) trials_.push_back(std::move(trial));
    }
    if (!reference_.is_exact && setup.tracks.size() < kFewestLiveTracks) {
      notes_.push_back(
          fmt::format("On a live rig, fewer than {} tracks show little but a collapse.", kFewestLiveTracks));
    }
  }

  Plan plan() const override {
    std::set<std::pair<size_t, int>> plays;
    for (const Trial& trial : trials_) plays.emplace(trial.track, trial.repeat);
    return {.plays = static_cast<int>(plays.size()),
            .title = fmt::format("{} against {}", NameOf(setup_.settings, candidate_), BaselineText()),
            .steps = {fmt::format("Play {}, as experiment {} did.", ExtentText(setup_), reference_.id),
                      fmt::format("Fail on a loss of more than {} {}, or a broken guard rail.", max_loss_,
                                  objective_.label)},
            .notes = notes_,
            .typical = {candidate_}};
  }

  void Run(const Bench& bench) const override { bench.rig.Measure(trials_); }

  ExperimentReport Report(const TakeList& list) const override {
    std::map<PairKey, Take> latest;
    for (Take& take : list.All()) latest[PairKeyOf(take.trial)] = std::move(take);
    std::vector<TakePair> pairs;
    Fault fault;
    for (const auto& [key, take] : latest) {
      if (setup_.tracks.at(take.trial.track).rejected()) continue;
      if (take.valid()) pairs.push_back({RescoredBaselineTake(key), take});
      if (take.fault && fault.kind != FaultKind::kCrash) fault = take.fault;
    }

    Contest contest = MakeContest(setup_, "check", {Configuration{{"side", "a"}}, Configuration{{"side", "b"}}},
                                  objective_, Contest::Pace::kOnceEach);
    contest.repeats_sound = true;
    const Tally tally = TallyOfPairs(contest, pairs);
    const Standings standings = Judge(contest, tally);
    contest.candidates = {Candidate(), candidate_};
    CheckFindings findings = BlankFindings();
    findings.duel = DuelOf(setup_, contest, tally, standings);
    findings.duel.a.settings = reference_.settings;
    findings.losses = LargestLosses(findings.duel, pairs);
    const Harm harm = JudgeHarm(tally, objective_, max_loss_, reference_.is_exact);
    findings.duel.gain.guard_rails = harm.guard_rails;
    findings.lost_too_much = harm.lost_too_much;
    findings.detectable_loss = harm.detectable_loss;

    ExperimentReport report =
        BeginReport(setup_, tally, 1,
                    Joined(notes_, ContestCaveats(setup_, {candidate_, candidate_}, findings.duel.gain.guard_rails)));
    const std::string trouble = pairs.size() < trials_.size()
                                    ? fmt::format("{} of {} could not be measured{}", trials_.size() - pairs.size(),
                                                  Count(trials_.size(), "take"), fault ? ": " + fault.message : "")
                                : setup_.terms.repeats_sound ? ""
                                                             : ChangeOfLevel(pairs);
    if (fault.kind == FaultKind::kCrash) {
      findings.passed = false;
      report.verdict.summary = fmt::format("Failed: the firmware broke down, and {}.", trouble);
    } else if (!trouble.empty()) {
      report.verdict.summary = fmt::format("No verdict, because the rig is at fault: {}.", trouble);
    } else {
      findings.passed = !harm.fails();
      report.verdict.summary = Summary(findings, contest, standings);
    }
    report.findings = std::move(findings);
    return report;
  }

 private:
  std::string BaselineText() const {
    return reference_.name.empty() ? fmt::format("experiment {}", reference_.id)
                                   : fmt::format("baseline {} (experiment {})", reference_.name, reference_.id);
  }

  // A simulated device is its place in the room, whatever it runs.
  size_t PositionToday(const std::string& id) const {
    const std::vector<DeviceInfo>& devices = reference_.is_exact ? reference_.devices : setup_.devices;
    const size_t position = std::ranges::find(devices, id, &DeviceInfo::id) - devices.begin();
    if (position < setup_.devices.size()) return position;
    throw InputError(fmt::format("{} was measured on {}, which is not here. Connect it, or make a new baseline",
                                 BaselineText(), id));
  }

  Take RescoredBaselineTake(const PairKey& key) const {
    const auto& [take, events] = *before_.at(key);
    const Track& track = setup_.tracks.at(take.trial.track);
    Take rescored = take;
    rescored.scores = ScoreEvents(track.labels, track.window, events);
    return rescored;
  }

  // The two sides may well have one configuration, so each take is filed under its side.
  static Tally TallyOfPairs(const Contest& contest, std::span<const TakePair> pairs) {
    std::vector<Take> takes;
    for (const auto& [before, now] : pairs) {
      for (size_t side = 0; side < 2; ++side) {
        Take& take = takes.emplace_back(now);
        take.trial.stage = contest.stage;
        take.trial.candidate = contest.candidates[side];
        if (side == 0) take.scores = before.scores;
      }
    }
    return contest.TallyOf(takes);
  }

  CheckFindings BlankFindings() const {
    CheckFindings findings;
    findings.max_loss = max_loss_;
    findings.is_exact = reference_.is_exact;
    findings.baseline_id = reference_.id;
    findings.baseline_name = reference_.name;
    findings.series_id = reference_.series_id;
    findings.has_same_configuration = reference_.has_same_configuration;
    findings.baseline_firmware = FirmwareOf(reference_.firmware);
    findings.firmware = FirmwareOf(setup_.images.empty() ? setup_.devices.front() : setup_.images.front().firmware);
    return findings;
  }

  std::vector<CheckFindings::Loss> LargestLosses(const Duel& duel, std::span<const TakePair> pairs) const {
    constexpr size_t kMostListed = 5;
    std::vector<Duel::TrackPair> tracks = duel.tracks;
    std::erase_if(tracks, [](const Duel::TrackPair& track) { return track.delta > -kScoreResolution; });
    std::ranges::stable_sort(tracks, {}, &Duel::TrackPair::delta);
    tracks.resize(std::min(tracks.size(), kMostListed));
    std::vector<CheckFindings::Loss> losses;
    for (const Duel::TrackPair& track : tracks) {
      const auto gain = [&](const TakePair& pair) {
        const bool is_of_track = setup_.tracks[pair.now.trial.track].id == track.id;
        return is_of_track ? (pair.now.scores.*objective_.score).value_or(0) -
                                 (pair.before.scores.*objective_.score).value_or(0)
                           : 1;
      };
      const auto& [before, now] = *std::ranges::min_element(pairs, {}, gain);
      losses.push_back({track, now.device_id, now.play, before.device_id, before.play});
    }
    return losses;
  }

  std::string Summary(const CheckFindings& findings, const Contest& contest, const Standings& standings) const {
    const Estimate& gain = standings.gains[1];
    std::string text = *findings.passed ? "Passed: " : "Failed: ";
    if (gain.count == 0) {
      text += "no track has beats to score, so only the guard rails were checked.";
    } else if (standings.is_identical) {
      text += fmt::format("the same {} as {} on {}.", objective_.label, BaselineText(), Count(gain.count, "track"));
    } else {
      text += fmt::format("{} against {}, on {}; the limit is a loss of {}.", GainText(contest, standings, 1),
                          BaselineText(), Count(gain.count, "track"), max_loss_);
    }
    if (const std::string broken = BrokenRailsText(findings.duel.gain.guard_rails); !broken.empty())
      text += fmt::format(" It breaks a guard rail: {}.", broken);
    if (!*findings.passed || !findings.detectable_loss) return text;
    if (-gain.mean > max_loss_) text += " That loss is past the limit, but could be the rig's noise.";
    return text + fmt::format(" On this rig and music, a check finds a loss of about {:.2f} or more.",
                              *findings.detectable_loss);
  }

  const Setup& setup_;
  const Reference& reference_;
  double max_loss_;
  std::vector<std::string> notes_;
  Candidate candidate_;
  Objective objective_;
  std::vector<Trial> trials_;
  std::map<PairKey, const Reference::HeardTake*> before_;
};

}  // namespace

std::unique_ptr<Procedure> MakeCheck(const Setup& setup) {
  if (!setup.reference)
    throw InputError("this check came in a file without its own baseline, so it cannot be judged again");
  return std::make_unique<Check>(setup);
}

}  // namespace tactus
