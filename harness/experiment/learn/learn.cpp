#include "harness/experiment/learn/learn.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "harness/base/errors.h"
#include "harness/base/text.h"
#include "harness/experiment/contest/caveats.h"
#include "harness/experiment/contest/report_parts.h"

namespace tactus {
namespace {

constexpr int kMostLearningSteps = 1'000'000;

// bench/learning.sh measures this.
constexpr const char* kFlatteryNote =
    "The labels come from a relative of the network, which could flatter a model that has learnt from them. When we "
    "measured that on 74 clips it did not: a gain of 0.026 by people's labels was 0.020 by the model's, each uncertain "
    "by 0.015. Other music may differ.";

class Learning final : public Procedure {
 public:
  explicit Learning(const Setup& setup) : setup_(setup) {
    CheckLearningSpec(setup.spec);
    settings_ = ReadBaseline(setup, notes_);
    objective_ = ChooseObjective(setup, {}, notes_);
  }

  Plan plan() const override {
    const Training& training = setup_.training;
    const Contest contest = Validation();
    Plan plan{
        .plays = contest.MaxPlays(),
        .title = fmt::format("a model from {}", Count(training.tracks, "track")),
        .steps = {fmt::format("Learn for {} from {} ({}), {}.", Count(training.steps, "step"),
                              Count(training.tracks, "track"), FormatDuration(training.music_s), training.surroundings),
                  fmt::format("Hold the model against the present one on {}, held back by {}.",
                              Count(setup_.tracks.size(), "other track"), training.held_back_by)},
        .notes = Joined(notes_, training.left_out),
        .typical = {contest.candidates.front()}};
    if (training.tracks_to_add > 0) plan.notes.push_back(TooLittleMusicText());
    return plan;
  }

  void Run(const Bench& bench) const override { RunContest(Validation(), bench.rig); }

  ExperimentReport Report(const TakeList& takes) const override {
    const Training& training = setup_.training;
    const Contest contest = Validation();
    const Tally tally = contest.TallyOf(takes);
    const Standings standings = Judge(contest, tally);
    LearningFindings findings = {setup_.spec.output.empty() ? training.model_id : setup_.spec.output, training, false,
                                 DuelOf(setup_, contest, tally, standings)};
    std::vector<GuardRail>& rails = findings.validation.gain.guard_rails;
    std::erase_if(rails, [](const GuardRail& rail) { return !rail.reference; });
    if (findings.validation.winner != Duel::Winner::kA)
      rails.insert(rails.end(), training.guard_rails.begin(), training.guard_rails.end());

    ExperimentReport report = BeginReport(setup_, tally, 0, Notes());
    report.verdict = VerdictOf(contest, standings, rails);
    findings.validated = report.verdict.advice == Verdict::Advice::kChange;
    if (findings.validated) report.best = TypedValues(setup_.settings, settings_);
    report.findings = std::move(findings);
    return report;
  }

 private:
  Contest Validation() const {
    const std::string& id = setup_.training.model_id;

    const Candidate learnt(settings_, id.empty() ? "to be learnt" : id);
    return MakeContest(setup_, "validate", {settings_, learnt}, objective_, Contest::Pace::kAllDevices);
  }

  std::string TooLittleMusicText() const {
    return fmt::format("{} of labelled music is too little to expect a clear gain: add about {} like these.",
                       FormatDuration(setup_.training.music_s), Count(setup_.training.tracks_to_add, "more track"));
  }

  std::vector<std::string> Notes() const {
    const Training& training = setup_.training;
    std::vector<std::string> notes = Joined(notes_, training.left_out);
    notes.push_back(fmt::format("It learnt from {} ({}), {}.", Count(training.tracks, "track"),
                                FormatDuration(training.music_s), training.surroundings));
    if (training.tracks_to_add > 0) notes.push_back(TooLittleMusicText());
    if (training.held_back_by == "track") {
      notes.emplace_back(
          "The tracks could not be divided by artist or album. If some that were held back are much like some that "
          "were "
          "learnt, the gain is flattered.");
    }
    if (std::ranges::any_of(setup_.tracks, &Track::model_labelled)) notes.emplace_back(kFlatteryNote);
    return notes;
  }

  Verdict VerdictOf(const Contest& contest, const Standings& standings, const std::vector<GuardRail>& rails) const {
    const std::string present = "the present model", learnt = "model " + setup_.training.model_id;
    const auto gain = [&](double sign) {
      return fmt::format("{} on {} held back by {}", GainText(contest, standings, 1, sign),
                         Count(standings.gains[1].count, "track"), setup_.training.held_back_by);
    };
    if (standings.winner == 1)
      return VerdictForWinner(present, learnt, "to " + learnt, "beats the present one by " + gain(1), rails);
    if (standings.winner)
      return {Verdict::Advice::kKeep, fmt::format("Keep {}: it beats {} by {}.", present, learnt, gain(-1))};
    if (standings.gains[1].count < 2)
      return {Verdict::Advice::kUndecided,
              "Undecided. No clear winner: a verdict needs scores on at least two tracks."};
    const std::string standing =
        fmt::format("No clear winner: {} differs from the present one by {}.", learnt, gain(1));
    if (const std::string broken = BrokenRailsText(rails); !broken.empty())
      return {Verdict::Advice::kKeep,
              fmt::format("Keep {}. {} It breaks a guard rail: {}.", present, standing, broken)};
    // More plays of this library would be of tracks that it has learnt, so the usual follow-up would not do.
    return {Verdict::Advice::kUndecided,
            fmt::format("Undecided. {} To decide, learn again from more music, or compare the two on other music with "
                        "--b-model {}.",
                        standing, setup_.training.model_id)};
  }

  const Setup& setup_;
  std::vector<std::string> notes_;
  Configuration settings_;
  Objective objective_;
};

}  // namespace

std::unique_ptr<Procedure> MakeLearn(const Setup& setup) { return std::make_unique<Learning>(setup); }

void CheckLearningSpec(const ExperimentSpec& spec) {
  if (spec.steps && (*spec.steps < 1 || *spec.steps > kMostLearningSteps))
    throw InputError(fmt::format("--steps must be from 1 to {}, not {}", kMostLearningSteps, *spec.steps));
  if (!NamesCapture(spec) && (spec.replay || !IsVirtual(spec.rig))) {
    throw InputError(
        "learning would hold the rig for long and play nothing. Record the room first, as with 'harness capture "
        "--ports auto --music DIR --sample 40', and then learn with --ports replay:ID");
  }
}

}  // namespace tactus
