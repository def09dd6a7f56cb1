#include "harness/experiment/evaluate/evaluate.h"

#include <fmt/core.h>

#include <utility>

#include "harness/base/text.h"
#include "harness/experiment/contest/report_parts.h"

namespace tactus {
namespace {

// "F1 0.812 (95 % interval 0.701 to 0.923) on 25 tracks"
std::string MeanText(std::string_view label, const Estimate& score) {
  const Interval interval = ScoreInterval(score);
  const std::string doubt = fmt::format(" (95 % interval {:.3f} to {:.3f})", interval.low, interval.high);
  return fmt::format("{} {:.3f}{} on {}", label, score.mean, score.count > 1 ? doubt : "", Count(score.count, "track"));
}

std::string EvaluationSummary(const Tally& tally) {
  if (const Estimate f1 = tally.Mean(0, &Scores::f1); f1.count > 0) {
    return fmt::format("{}; chance is {:.3f}.", MeanText("F1", f1), tally.Mean(0, &Scores::chance_f1).mean);
  }
  if (const Estimate onset_f1 = tally.Mean(0, &Scores::onset_f1); onset_f1.count > 0) {
    return MeanText("Onset F1", onset_f1) + "; no track has beat labels, so there is no beat F1.";
  }
  if (const auto phantoms = MeanIfAny(tally.Mean(0, &Scores::phantom_beats_per_min))) {
    return fmt::format("No track has beats to score; {:.1f} phantom beats a minute.", *phantoms);
  }
  return "No track was scored: none has labels in the part that was played, after its first 5 s.";
}

class Evaluation final : public Procedure {
 public:
  Evaluation(const Setup& setup, Contest::Pace pace)
      : setup_(setup), contest_(MakeContest(setup, NameOf(setup.spec.kind), {ReadBaseline(setup, notes_)}, {}, pace)) {}

  Plan plan() const override {
    return {.plays = contest_.MaxPlays(),
            .title = NameOf(setup_.settings, contest_.candidates[0]),
            .steps = {fmt::format(
                "Play {}, each time to {} device.", ExtentText(setup_),
                contest_.repeats_sound || contest_.pace == Contest::Pace::kAllDevices ? "every" : "the next")},
            .notes = notes_,
            .typical = contest_.candidates};
  }

  void Run(const Bench& bench) const override { RunContest(contest_, bench.rig); }

  ExperimentReport Report(const TakeList& takes) const override {
    const Tally tally = contest_.TallyOf(takes);
    EvaluationFindings findings{MeansOf(tally, 0), {}};
    for (const Track& track : setup_.tracks) findings.tracks.push_back({track.id, {}});
    for (const ScoreField& field : kScoreFields) {
      for (const auto& [track, score] : tally.ByTrack(0, field.value))
        findings.tracks[track].scores.*field.value = score;
    }
    ExperimentReport report = BeginReport(setup_, tally, 0, notes_);
    report.verdict.summary = EvaluationSummary(tally);
    report.findings = std::move(findings);
    return report;
  }

 private:
  const Setup& setup_;
  std::vector<std::string> notes_;
  Contest contest_;
};

}  // namespace

std::unique_ptr<Procedure> MakeEvaluate(const Setup& setup) {
  return std::make_unique<Evaluation>(setup, Contest::Pace::kOnceEach);
}

std::unique_ptr<Procedure> MakeCapture(const Setup& setup) {
  return std::make_unique<Evaluation>(setup, Contest::Pace::kAllDevices);
}

}  // namespace tactus
