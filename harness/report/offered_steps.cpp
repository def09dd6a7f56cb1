#include "harness/report/offered_steps.h"

#include <fmt/core.h>

#include "harness/base/text.h"
#include "harness/experiment/contest/follow_up.h"
#include "harness/experiment/contest/own_tracker.h"
#include "harness/experiment/next_steps.h"
#include "harness/store/promotions.h"

namespace tactus {
namespace {

// Reports of release 1.0.0 have no advice.
bool AdvisesChange(const ExperimentReport& report) {
  if (report.verdict.advice) return report.verdict.advice == Verdict::Advice::kChange;
  const auto* tuning = std::get_if<TuningFindings>(&report.findings);
  return report.best && !report.best->empty() && (tuning == nullptr || tuning->validated);
}

// What the winner beat, as changes from the defaults. A tracker that was only selected for both sides is none.
Configuration BeatenChanges(const Setup& setup, const ExperimentReport& report) {
  Configuration beaten;
  if (const auto* comparison = std::get_if<ComparisonFindings>(&report.findings)) {
    beaten = ConfigurationOf(setup.settings, comparison->duel.a.settings);
  } else if (std::holds_alternative<SweepFindings>(report.findings)) {
    beaten = ParseAssignments(setup.settings, setup.spec.set);
  }
  return Overlay(setup.settings, {}, WasTrackerUnderTest(setup, report) ? beaten : WithoutTracker(beaten));
}

OfferedStep StepForWinner(Database& database, const StoredExperiment& experiment) {
  using enum NextStep::Action;
  const ExperimentRow& row = experiment.row;
  if (!HasSomethingToPromote(experiment.setup, *experiment.report)) {
    return {{kNone, "The winner is what the firmware has by default, so there is nothing to promote."}, ""};
  }
  for (const PromotionRow& promotion : ListPromotions(database)) {
    if (promotion.experiment == row.id) return {{kNone, fmt::format("It became promotion {}.", promotion.id)}, ""};
  }
  std::vector<std::string> doubts;
  if (const Configuration beaten = BeatenChanges(experiment.setup, *experiment.report); !beaten.empty()) {
    doubts.push_back(fmt::format("It has beaten {}, and is promoted only if it now beats the firmware's defaults too.",
                                 Describe(beaten)));
  }
  if (row.simulated)
    doubts.emplace_back("No real device has confirmed this. Repeat it on a real rig, or accept it as simulated.");
  return {{kPromote, Join(doubts, " ")},
          fmt::format("harness promote {} --validate{}", row.id, row.simulated ? " --allow-simulated" : "")};
}

}  // namespace

std::vector<OfferedStep> OfferNextSteps(Database& database, const StoredExperiment& experiment) {
  std::vector<OfferedStep> offered;
  if (!experiment.is_finished()) return offered;
  const Verdict& verdict = experiment.report->verdict;
  if (AdvisesChange(*experiment.report) && !TestsOtherFirmware(experiment.setup.spec))
    offered.push_back(StepForWinner(database, experiment));
  for (const NextStep& step : verdict.next_steps) offered.push_back({step, step.spec ? CommandLineOf(*step.spec) : ""});
  if (verdict.follow_up && verdict.next_steps.empty()) {
    // An earlier release stored a command without asking whether the library could supply it.
    offered.push_back(
        {{NextStep::Action::kNone, fmt::format("'harness rescore {}' works out the next step.", experiment.row.id)},
         ""});
  }
  return offered;
}

}  // namespace tactus
