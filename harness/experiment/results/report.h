#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "harness/base/json_fwd.h"
#include "harness/experiment/check/findings.h"
#include "harness/experiment/compare/findings.h"
#include "harness/experiment/evaluate/findings.h"
#include "harness/experiment/kinds.h"
#include "harness/experiment/learn/findings.h"
#include "harness/experiment/results/verdict.h"
#include "harness/experiment/sweep/findings.h"
#include "harness/experiment/tune/findings.h"
#include "harness/experiment/variation/findings.h"

namespace tactus {

using Findings = std::variant<EvaluationFindings, SweepFindings, VariationFindings, ComparisonFindings, TuningFindings,
                              CheckFindings, LearningFindings>;

// What an experiment found. It is stored, and read again by every later release.
struct ExperimentReport {
  Verdict verdict;
  std::optional<double> f1;  // of the baseline
  std::optional<double> chance_f1;
  std::optional<SettingValues> best;
  std::vector<std::string> notes;
  size_t model_labelled_tracks = 0;
  Findings findings;
};

void Keys(auto& key, ExperimentReport& report) {
  key("summary", report.verdict.summary);
  key("advice", report.verdict.advice);
  key("follow_up", report.verdict.follow_up);
  key("next_steps", report.verdict.next_steps);
  key("f1", report.f1);
  key("chance_f1", report.chance_f1);
  key("best", report.best);
  key("notes", report.notes);
  key("model_labelled_tracks", report.model_labelled_tracks);
  std::visit([&](auto& findings) { key(findings); }, report.findings);
}

// As schemas/experiment.schema.json describes it.
void to_json(Json& json, const ExperimentReport& report);
// From the report of an experiment of this kind. A key that an earlier release did not write keeps its default.
ExperimentReport ReportFromJson(Kind kind, const Json& json);

// Parts of a report, for the documents that quote them.
void to_json(Json& json, const SettingValue& value);
void from_json(const Json& json, SettingValue& value);
void to_json(Json& json, const Duel& duel);
void to_json(Json& json, const NextStep& step);
void to_json(Json& json, const Training& training);
void from_json(const Json& json, Training& training);
Json ConfigurationJson(const SettingsTable& table, const Configuration& configuration);

}  // namespace tactus
