#include "harness/experiment/sweep/sweep.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "harness/base/errors.h"
#include "harness/base/text.h"
#include "harness/experiment/contest/caveats.h"
#include "harness/experiment/contest/own_tracker.h"
#include "harness/experiment/contest/report_parts.h"
#include "harness/experiment/sweep/sweep_values.h"

namespace tactus {
namespace {

using ValueLists = std::vector<std::vector<std::string>>;

std::vector<Configuration> CrossValues(const SettingList& settings, const ValueLists& values, size_t most_values) {
  std::vector<Configuration> cells(1);
  for (size_t axis = 0; axis < settings.size(); ++axis) {
    if (cells.size() * values[axis].size() > most_values) {
      throw InputError(fmt::format(
          "--grid: more combinations than the limit of {}; 'harness tune' searches larger spaces", most_values));
    }
    std::vector<Configuration> crossed;
    for (const Configuration& cell : cells) {
      for (const std::string& value : values[axis]) crossed.emplace_back(cell)[settings[axis]->name] = value;
    }
    cells = std::move(crossed);
  }
  return cells;
}

Sweep PlanSweep(const Setup& setup, const SettingList& settings, const ValueLists& values,
                std::vector<std::string>& announcements, std::vector<std::string>& notes) {
  const Configuration baseline = WithTrackerFor(setup, settings, ReadBaseline(setup, notes), announcements);
  Sweep sweep;
  sweep.settings = settings;
  for (const auto& list : values) sweep.levels.push_back(list.size());
  sweep.cells = CrossValues(settings, values, MostSweepValues(setup.terms));
  std::vector<Candidate> candidates;
  candidates.reserve(sweep.cells.size());
  for (const Configuration& cell : sweep.cells) candidates.emplace_back(Overlay(setup.settings, baseline, cell));
  sweep.contest = MakeContest(setup, Join(NamesOf(settings), ","), candidates, ChooseObjective(setup, settings, notes),
                              setup.spec.race ? Contest::Pace::kRace : Contest::Pace::kOnceEach);
  sweep.contest.reference = std::ranges::find(candidates, baseline, &Candidate::settings) - candidates.begin();

  std::vector<std::string> reasons;
  for (const SettingInfo* setting : settings) {
    if (auto reason = WhyInert(setup.settings, *setting, baseline, settings)) reasons.push_back(std::move(*reason));
  }
  for (const std::string& reason : reasons) AddNote(notes, reason);
  if (reasons.size() == settings.size()) sweep.why_inert = Join(reasons, " ");
  if (sweep.contest.tracks.scored.size() < 2) AddNote(notes, "A winner needs at least two tracks with labelled beats.");
  return sweep;
}

// Winners found one at a time, laid over each other from the greatest gain down.
class CombinedWinners {
 public:
  void Add(const Sweep& sweep, const Standings& standings) {
    if (!standings.winner || standings.winner == sweep.contest.reference) return;
    by_gain_.emplace(standings.gains[*standings.winner].mean, std::pair(&sweep, *standings.winner));
  }

  // A winner that needs another tracker than those before it is left out, and named in `notes`.
  std::optional<Configuration> Combine(const SettingsTable& table, std::vector<std::string>& notes) const {
    std::optional<Configuration> best;
    for (const auto& [gain, entry] : by_gain_) {
      const auto& [sweep, winner] = entry;
      if (!best) {
        best = sweep->contest.candidates[winner].settings;
      } else if (!WhyInert(table, *sweep->settings.front(), *best)) {
        best = Overlay(table, *best, sweep->cells[winner]);
      } else {
        notes.push_back(fmt::format("{} won on another tracker than the rest; sweep it alone to promote it.",
                                    Describe(sweep->cells[winner])));
      }
    }
    return best;
  }

 private:
  std::multimap<double, std::pair<const Sweep*, size_t>, std::greater<>> by_gain_;
};

class MultiSweep final : public Procedure {
 public:
  explicit MultiSweep(const Setup& setup) : setup_(setup) {
    const SettingList settings = ReadParams(setup);
    const ValueLists values =
        ReadSweepValues(settings, setup.spec.values, ReadBaseline(setup, notes_), MostSweepValues(setup.terms));
    if (setup.spec.grid) {
      sweeps_.push_back(PlanSweep(setup, settings, values, announcements_, notes_));
    } else {
      for (size_t i = 0; i < settings.size(); ++i)
        sweeps_.push_back(PlanSweep(setup, {settings[i]}, {values[i]}, announcements_, notes_));
    }
    for (Sweep& sweep : sweeps_) sweep.contest.alpha /= sweeps_.size();
  }

  Plan plan() const override {
    Plan plan;
    plan.notes = Joined(announcements_, notes_);
    std::vector<std::string> names;
    for (const Sweep& sweep : sweeps_) {
      plan.plays += sweep.contest.MaxPlays();
      plan.steps.push_back(Step(sweep));
      names.push_back(Join(NamesOf(sweep.settings), " x "));
    }
    const Sweep& first = sweeps_.front();
    plan.typical = first.contest.candidates;
    plan.title = Join(names, ", ");
    if (sweeps_.size() == 1) plan.title += ": " + Count(first.cells.size(), first.is_grid() ? "combination" : "value");
    plan.steps.push_back(fmt::format(
        "{}: {}.",
        first.contest.repeats_sound ? "Every value hears every take" : "Values change devices from play to play",
        ExtentText(setup_)));
    if (setup_.spec.race) plan.steps.emplace_back("Values that cannot come first leave the race early.");
    return plan;
  }

  void Run(const Bench& bench) const override {
    for (const Sweep& sweep : sweeps_) RunContest(sweep.contest, bench.rig);
  }

  ExperimentReport Report(const TakeList& takes) const override {
    SweepFindings findings{TrackNames(setup_), {}};
    std::vector<Verdict> verdicts;
    CombinedWinners winners;
    std::vector<std::string> notes = notes_;
    SettingList swept;
    for (const Sweep& sweep : sweeps_) {
      const Tally tally = sweep.contest.TallyOf(takes);
      const Standings standings = JudgeSweep(sweep, tally);
      winners.Add(sweep, standings);
      SweepOutcome outcome = ReportSweep(setup_, sweep, tally, standings);
      const std::vector<GuardRail>& rails = outcome.result.values[standings.leader].gain.guard_rails;
      notes = Joined(std::move(notes), ContestCaveats(setup_, sweep.contest.candidates, rails));
      std::vector<std::string> names(sweep.cells.size());
      std::ranges::transform(sweep.cells, names.begin(), [](const Configuration& cell) { return Describe(cell); });
      if (auto note = DeviceEffectNote(sweep.contest, tally, standings, names)) notes.push_back(std::move(*note));
      swept.insert(swept.end(), sweep.settings.begin(), sweep.settings.end());
      verdicts.push_back(std::move(outcome.verdict));
      findings.sweeps.push_back(std::move(outcome.result));
    }
    if (auto note = OtherTrackerNote(setup_.settings, swept)) notes.push_back(std::move(*note));
    const std::optional<Configuration> best = winners.Combine(setup_.settings, notes);
    const Contest& first = sweeps_.front().contest;
    ExperimentReport report = BeginReport(setup_, first.TallyOf(takes), first.reference, notes);
    report.verdict = verdicts.size() == 1 ? verdicts.front() : JointVerdict(verdicts);
    if (best) report.best = TypedValues(setup_.settings, *best);
    report.findings = std::move(findings);
    return report;
  }

 private:
  static std::string Step(const Sweep& sweep) {
    std::vector<std::string> axes;
    for (const SettingInfo* setting : sweep.settings) {
      std::vector<std::string> values;
      for (const Configuration& cell : sweep.cells) AddNote(values, cell.at(setting->name));
      axes.push_back(fmt::format("{} at {}", setting->name, Join(values, ", ")));
    }
    return fmt::format("Measure {}: {}{}.", Join(axes, " crossed with "),
                       sweep.contest.is_sequential() ? "at most " : "", Count(sweep.contest.MaxPlays(), "play"));
  }

  // The changes in full, and the rest by name.
  Verdict JointVerdict(const std::vector<Verdict>& verdicts) const {
    std::vector<std::string> sentences;
    std::vector<std::string> kept;
    std::vector<std::string> undecided;
    std::vector<OpenQuestion> questions;
    for (size_t i = 0; i < verdicts.size(); ++i) {
      const Verdict& verdict = verdicts[i];
      if (verdict.advice == Verdict::Advice::kChange) {
        sentences.push_back(verdict.summary);
      } else {
        (verdict.advice == Verdict::Advice::kKeep ? kept : undecided).push_back(sweeps_[i].contest.stage);
      }
      questions.insert(questions.end(), verdict.questions.begin(), verdict.questions.end());
    }
    const bool changes = !sentences.empty();
    if (!undecided.empty())
      sentences.push_back(fmt::format("Undecided. No clear winner for {}.", Join(undecided, ", ")));
    if (!kept.empty()) sentences.push_back(fmt::format("Keep {} unchanged.", Join(kept, ", ")));
    if (changes) return {Verdict::Advice::kChange, Join(sentences, " "), questions};
    return {undecided.empty() ? Verdict::Advice::kKeep : Verdict::Advice::kUndecided, Join(sentences, " "), questions};
  }

  const Setup& setup_;
  std::vector<std::string> announcements_;
  std::vector<std::string> notes_;
  std::vector<Sweep> sweeps_;
};

}  // namespace

Standings JudgeSweep(const Sweep& sweep, const Tally& tally) {
  Standings standings = Judge(sweep.contest, tally);
  if (sweep.why_inert) standings.winner.reset();
  return standings;
}

std::unique_ptr<Procedure> MakeSweep(const Setup& setup) { return std::make_unique<MultiSweep>(setup); }

}  // namespace tactus
