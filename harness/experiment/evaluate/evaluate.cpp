#include "harness/experiment/evaluate/evaluate.h"

#include <fmt/core.h>

#include <utility>

#include <algorithm>
#include "harness/base/text.h"
#include "harness/experiment/contest/caveats.h"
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

std::string ListeningSummary(const Setup& setup) {
  return fmt::format("Nothing was played: the sound of the room for {}, from {}.",
                     FormatDuration(setup.spec.listen_s.value_or(0)), Count(setup.devices.size(), "device"));
}

class Evaluation final : public Procedure {
 public:
  Evaluation(const Setup& setup, Contest::Pace pace)
      : setup_(setup), contest_(MakeContest(setup, NameOf(setup.spec.kind), {ReadBaseline(setup, notes_)}, {}, pace)) {}

  Plan plan() const override {
    if (const std::optional<double> listen_s = setup_.spec.listen_s) {
      return {.plays = contest_.MaxPlays(),
              .title = "listening for " + FormatDuration(*listen_s),
              .steps = {fmt::format("Play nothing, and listen with {}.", Count(setup_.devices.size(), "device"))},
              .notes = notes_,
              .typical = contest_.candidates};
    }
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
    const std::vector<BuildOnRig> builds = BuildsOnRig(setup_);
    const Tally tally = TallyOn(builds.front(), takes);
    EvaluationFindings findings{MeansOf(tally, 0), {}};
    for (const Track& track : setup_.tracks) findings.tracks.push_back({track.id, {}});
    for (const ScoreField& field : kScoreFields) {
      for (const auto& [track, score] : tally.ByTrack(0, field.value))
        findings.tracks[track].scores.*field.value = score;
    }
    ExperimentReport report = BeginReport(setup_, tally, 0, notes_);
    std::vector<std::string> sentences;
    for (const BuildOnRig& build : builds) {
      const Tally own = &build == &builds.front() ? tally : TallyOn(build, takes);
      findings.builds.push_back({build.build, build.devices, MeansOf(own, 0)});
      const std::string opening = fmt::format("Build {} ({}): ", build.build, Join(build.devices, ", "));
      sentences.push_back((builds.size() > 1 ? opening : "") + EvaluationSummary(own));
    }
    report.verdict.summary = setup_.spec.listen_s ? ListeningSummary(setup_) : Join(sentences, " ");
    if (const std::optional<std::string> mixed = MixedBuildsNote(setup_)) {
      std::ranges::replace(report.notes, *mixed,
                           fmt::format("The devices run different firmware, whose scores are never averaged. The "
                                       "figures below are those of build {} alone.",
                                       builds.front().build));
      report.f1 = findings.means.scores.f1;
    }
    report.findings = std::move(findings);
    return report;
  }

 private:
  Tally TallyOn(const BuildOnRig& build, const TakeList& takes) const {
    std::vector<Take> own = takes.All();
    std::erase_if(own, [&](const Take& take) { return std::ranges::count(build.devices, take.device_id) == 0; });
    return contest_.TallyOf(own);
  }

  const Setup& setup_;
  std::vector<std::string> notes_;
  Contest contest_;
};

}  // namespace

std::unique_ptr<Procedure> MakeEvaluate(const Setup& setup) {
  // Each build must hear every track.
  const bool is_mixed = BuildsOnRig(setup).size() > 1;
  return std::make_unique<Evaluation>(setup, is_mixed ? Contest::Pace::kAllDevices : Contest::Pace::kOnceEach);
}

std::unique_ptr<Procedure> MakeCapture(const Setup& setup) {
  return std::make_unique<Evaluation>(setup, Contest::Pace::kAllDevices);
}

}  // namespace tactus
