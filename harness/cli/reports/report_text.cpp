#include "harness/cli/reports/report_text.h"

#include <fmt/core.h>

#include "harness/base/json.h"
#include "harness/cli/reports/cells.h"
#include "harness/cli/reports/report_tables.h"

namespace tactus {
namespace {

std::string TablesOfKind(const Json& experiment) {
  const std::string kind = experiment.at("kind");
  if (kind == "evaluate") return EvaluateTables(experiment);
  if (kind == "variation") return VariationTables(experiment);
  if (kind == "multi-sweep") return SweepTables(experiment);
  return kind == "compare" ? DuelTables(experiment, "a", "b") : TuneTables(experiment);
}

std::string NextStepText(const Json& experiment) {
  if (experiment.at("best").empty() || !experiment.value("validated", true)) return "";
  return fmt::format("Next: harness promote {} {}\n", experiment.at("id").get<int64_t>(),
                     experiment.at("kind") == "multi-sweep" ? "--validate" : "--dry-run");
}

}  // namespace

std::string ReportText(const Json& experiment) {
  std::string text = TablesOfKind(experiment);
  for (const Json& note : experiment.at("notes")) text += Paragraph(note);
  return text + Paragraph(experiment.at("summary")) + NextStepText(experiment);
}

}  // namespace tactus
