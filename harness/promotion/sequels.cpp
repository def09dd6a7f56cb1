#include "harness/promotion/sequels.h"

#include <algorithm>

#include "harness/base/json.h"
#include "harness/experiment/spec_fields.h"
#include "harness/promotion/evidence.h"
#include "harness/store/promotions.h"

namespace tactus {
namespace {

// What is held against what, in whichever order it was typed.
std::vector<std::vector<std::string>> QuestionOf(const ExperimentSpec& spec) {
  std::vector<std::vector<std::string>> question = {spec.set};
  for (FilledField& filled : FieldsOf(spec)) {
    if (filled.field.is_question) question.push_back(std::move(filled.texts));
  }
  for (std::vector<std::string>& part : question) {
    std::erase(part, Describe(Configuration()));
    std::ranges::sort(part);
  }
  return question;
}

}  // namespace

std::vector<ValidationRun> FindValidationRuns(Database& database, const ExperimentRow& row,
                                              const ExperimentSpec& validation) {
  ExperimentFilter filter;
  filter.kind = NameOf(validation.kind);
  std::vector<ValidationRun> runs;
  for (const ExperimentRow& later : ListExperiments(database, filter).rows) {
    if (later.id <= row.id) break;
    const auto spec = ParseJson(later.spec_json, "stored spec").get<ExperimentSpec>();
    const bool is_on_such_a_rig = later.simulated == row.simulated || spec.rig.ports == validation.rig.ports;
    const bool is_pending = later.status == status::kQueued || later.status == status::kRunning;
    // One that stopped before its first play has shown nothing.
    const bool counts = is_pending || (later.plays > 0 && validation.kind != Kind::kCapture);
    if (!counts || !is_on_such_a_rig || QuestionOf(spec) != QuestionOf(validation)) continue;
    ValidationRun run{later.id, later.status, later.summary};
    if (later.status == status::kFinished) {
      const StoredExperiment finished = LoadExperiment(database, later.id);
      run.won = DuelIn(*finished.report)->winner == Duel::Winner::kB;
    }
    runs.insert(runs.begin(), run);
  }
  return runs;
}

std::optional<int64_t> FindPromotionFrom(Database& database, ExperimentId id, const std::vector<ValidationRun>& runs) {
  for (const PromotionRow& promotion : ListPromotions(database)) {
    if (promotion.experiment == id || std::ranges::count(runs, promotion.experiment, &ValidationRun::experiment) > 0) {
      return promotion.id;
    }
  }
  return std::nullopt;
}

}  // namespace tactus
