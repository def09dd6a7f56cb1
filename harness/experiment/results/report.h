#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "harness/base/json_fwd.h"
#include "harness/experiment/compare/findings.h"
#include "harness/experiment/evaluate/findings.h"
#include "harness/experiment/kinds.h"
#include "harness/experiment/sweep/findings.h"
#include "harness/experiment/tune/findings.h"
#include "harness/experiment/variation/findings.h"

namespace tactus {

// The cheapest experiment that would decide an open question.
struct FollowUp {
  std::string command;
  size_t tracks = 0;
  size_t plays = 0;
  double estimated_s = 0;
};

// What an experiment's evidence allows one to say.
struct Verdict {
  enum class Advice : uint8_t { kChange, kKeep, kUndecided };

  std::optional<Advice> advice;  // empty where no candidates are held against each other
  std::string summary;           // a few sentences
  std::optional<FollowUp> follow_up = {};
};

using Findings = std::variant<EvaluationFindings, SweepFindings, VariationFindings, ComparisonFindings, TuningFindings>;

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

constexpr auto NamesOfValues(Verdict::Advice) {
  return std::to_array<std::string_view>({"change", "keep", "undecided"});
}

void Keys(auto& key, FollowUp& follow_up) {
  key("command", follow_up.command);
  key("tracks", follow_up.tracks);
  key("plays", follow_up.plays);
  key("estimated_s", follow_up.estimated_s);
}

void Keys(auto& key, ExperimentReport& report) {
  key("summary", report.verdict.summary);
  key("advice", report.verdict.advice);
  key("follow_up", report.verdict.follow_up);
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
Json ConfigurationJson(const SettingsTable& table, const Configuration& configuration);

}  // namespace tactus
