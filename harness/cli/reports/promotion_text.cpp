#include "harness/cli/reports/promotion_text.h"

#include <fmt/core.h>

#include <vector>

#include "harness/base/text.h"
#include "harness/report/cells.h"

namespace tactus {
namespace {

std::string RefusalsText(const Promotion& promotion) {
  std::string text;
  for (const Refusal& refusal : promotion.refusals) {
    const Refusal::Override override_by = refusal.override_by();
    const char* flag = override_by == Refusal::Override::kForce ? "--force" : "--allow-simulated";
    if (refusal.is_overridden) {
      text += Paragraph(fmt::format("Overridden by {}: {}", flag, refusal.message));
    } else if (override_by == Refusal::Override::kNone) {
      text += Paragraph("Refused: " + refusal.message);
    } else {
      text += Paragraph(fmt::format("Refused: {} ({} overrides this.)", refusal.message, flag));
    }
  }
  if (promotion.promoted_as)
    text += Paragraph(fmt::format("It has been promoted before, as promotion {}.", *promotion.promoted_as));
  for (const ValidationRun& run : promotion.validation_runs) {
    text += Paragraph(
        run.status == status::kFinished
            ? fmt::format("Experiment {} has made the comparison. {}{}", run.experiment, run.summary,
                          run.won ? fmt::format(" Go on with 'harness promote {}'.", run.experiment) : "")
            : fmt::format("Experiment {} is to supply what is missing, and is {}.", run.experiment, run.status));
  }
  if (promotion.allowed || !promotion.validation || !promotion.validation_runs.empty()) return text;
  constexpr size_t kMostTracksNamed = 8;
  if (const size_t tracks = promotion.validation->spec.library.track_ids.size(); tracks > kMostTracksNamed) {
    return text + fmt::format("\n--validate runs what is missing, which is a comparison on {} tracks.\n", tracks);
  }
  return text +
         fmt::format("\n--validate runs what is missing, which is:\n  {}\n", Printable(promotion.validation->command));
}

std::string StockCommandsText(const StockRecipe& recipe) {
  if (recipe.commands.empty()) return "";
  const std::string warning =
      fmt::format("{} forgets {} at every boot.", recipe.firmware, Join(recipe.forgotten, ", "));
  return fmt::format("\nOn a stock {} device:\n  {}\n{}", recipe.firmware, Join(recipe.commands, "\n  "),
                     recipe.forgotten.empty() ? "" : Paragraph(warning));
}

std::string PromotionOutcomeText(const Promotion& promotion) {
  if (!promotion.allowed) return "Nothing was promoted.\n";
  const std::string versions =
      promotion.from_version
          ? fmt::format("settings version {} to {}", *promotion.from_version, *promotion.from_version + 1)
          : "";
  if (!promotion.id) {
    return fmt::format("Dry run: nothing was changed{}.\n", versions.empty() ? "" : "; it would raise " + versions);
  }
  if (versions.empty()) {
    return fmt::format("Promotion {} is recorded. 'harness fleet apply' sends it to every device.\n", *promotion.id);
  }
  return Paragraph(
      fmt::format("Promotion {} is recorded, and raises {}. Rebuild and flash the firmware, or give running "
                  "devices the set with 'harness fleet apply'.",
                  *promotion.id, versions));
}

}  // namespace

std::string PromotionText(const Promotion& promotion) {
  std::string text = PromotionOutcomeText(promotion) + RefusalsText(promotion);
  if (promotion.changes.empty()) return text;
  std::vector<RowCells> rows = {{"setting", "from", "to"}};
  for (const Promotion::Change& change : promotion.changes)
    rows.push_back({change.name, change.from.Text(), change.to.Text()});
  text += "\n" + FilledTable(rows);
  text += Paragraph(fmt::format("Experiment {}: {}", promotion.experiment, promotion.evidence.summary));
  for (const std::string& note : promotion.notes) text += "\n" + Paragraph(note);
  if (!promotion.allowed) return text;
  return text + (promotion.diff.empty() ? "" : "\n" + promotion.diff) + StockCommandsText(promotion.by_hand);
}

}  // namespace tactus
