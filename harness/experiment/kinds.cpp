#include "harness/experiment/kinds.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/experiment/check/check.h"
#include "harness/experiment/compare/compare.h"
#include "harness/experiment/evaluate/evaluate.h"
#include "harness/experiment/learn/learn.h"
#include "harness/experiment/procedure.h"
#include "harness/experiment/sweep/sweep.h"
#include "harness/experiment/tune/tune.h"
#include "harness/experiment/variation/variation.h"

namespace tactus {
namespace {

template <typename KindsFindings>
ExperimentReport BlankReport() {
  ExperimentReport report;
  report.findings = KindsFindings();
  return report;
}

constexpr auto kKinds = std::to_array<KindInfo>({
    {.kind = Kind::kEvaluate,
     .name = "evaluate",
     .make = MakeEvaluate,
     .blank_report = BlankReport<EvaluationFindings>,
     .has_one_candidate = true,
     .scores_whole_baseline = true},
    {.kind = Kind::kMultiSweep,
     .name = "multi-sweep",
     .make = MakeSweep,
     .blank_report = BlankReport<SweepFindings>,
     .picks = true,
     .scores_whole_baseline = true,
     .param_tuner_file = "multi-sweep-results.json"},
    {.kind = Kind::kVariation,
     .name = "variation",
     .make = MakeVariation,
     .blank_report = BlankReport<VariationFindings>,
     .usual_repeats = 2,  // the fewest that show how repeats differ
     .has_one_candidate = true,
     .scores_whole_baseline = true,
     .param_tuner_file = "variation-report.json"},
    {.kind = Kind::kCompare, .name = "compare", .make = MakeCompare, .blank_report = BlankReport<ComparisonFindings>},
    {.kind = Kind::kTune,
     .name = "tune",
     .make = MakeTune,
     .blank_report = BlankReport<TuningFindings>,
     .picks = true,
     .finds_own_settings = true},
    {.kind = Kind::kCapture,
     .name = "capture",
     .make = MakeCapture,
     .blank_report = BlankReport<EvaluationFindings>,
     .has_one_candidate = true,
     .keeps_sound = true,
     .scores_whole_baseline = true},
    {.kind = Kind::kCheck,
     .name = "check",
     .make = MakeCheck,
     .blank_report = BlankReport<CheckFindings>,
     .has_one_candidate = true},
    {.kind = Kind::kLearn,
     .name = "learn",
     .make = MakeLearn,
     .blank_report = BlankReport<LearningFindings>,
     .learns = true},
});

static_assert([] {
  for (size_t row = 0; row < kKinds.size(); ++row) {
    if (static_cast<size_t>(kKinds[row].kind) != row) return false;
  }
  return true;
}());

}  // namespace

const KindInfo& InfoOf(Kind kind) { return kKinds.at(static_cast<size_t>(kind)); }

std::string NameOf(Kind kind) { return std::string(InfoOf(kind).name); }

std::vector<std::string> KindNames() {
  std::vector<std::string> names(kKinds.size());
  std::ranges::transform(kKinds, names.begin(), &KindInfo::name);
  return names;
}

Kind FindKind(std::string_view name) {
  const auto* found = std::ranges::find(kKinds, name, &KindInfo::name);
  if (found != kKinds.end()) return found->kind;
  throw InputError(fmt::format("an experiment's kind is one of {}, not '{}'", Join(KindNames(), ", "), name));
}

void to_json(Json& json, Kind kind) { json = NameOf(kind); }

}  // namespace tactus
