#include "harness/cli/reports/fleet_text.h"

#include <fmt/core.h>

#include <optional>
#include <vector>

#include "harness/base/table.h"
#include "harness/base/text.h"
#include "harness/report/cells.h"

namespace tactus {
namespace {

using DifferencesIfKnown = std::optional<std::vector<Difference>>;

// "A1: bayesacf=1 (default 0.3), ..."
std::string DifferencesParagraph(const std::string& id, const DifferencesIfKnown& differences, const char* other) {
  if (!differences || differences->empty()) return "";
  std::vector<std::string> parts;
  parts.reserve(differences->size());
  for (const Difference& each : *differences) {
    parts.push_back(fmt::format("{}={} ({} {})", each.setting.name, each.value, other, each.other));
  }
  return Paragraph(fmt::format("{}: {}", id, Join(parts, ", ")));
}

std::string DifferenceCountCell(const DifferencesIfKnown& differences, const char* when_empty) {
  return differences ? std::to_string(differences->size()) : when_empty;
}

}  // namespace

std::string FleetStatusText(const FleetReport& report) {
  Table table({"device", "port", "name", "firmware", "build", "version", "model", "promotion", "drift", "unsaved",
               "off promotion"});
  std::string details;
  for (const MemberStatus& status : report.devices) {
    const DeviceInfo& device = status.device;
    const char* unknown = status.error.empty() ? "?" : "-";
    table.AddRow(
        {device.id, device.port, device.name, device.dialect + (device.simulated ? " (simulated)" : ""), device.build,
         device.settings_version ? std::to_string(*device.settings_version) : "-",
         !status.model              ? "-"
         : status.model->is_default ? "default"
                                    : status.model->id,
         status.promotions && !status.promotions->empty() ? std::to_string(status.promotions->front()) : "-",
         DifferenceCountCell(status.drift, unknown),
         DifferenceCountCell(status.unsaved, unknown) + (status.unsaved && !status.unsaved_is_complete ? "+" : ""),
         DifferenceCountCell(status.unpromoted, "-")});
    if (!status.error.empty()) details += Paragraph(status.error);
    if (status.model && !status.model->is_default && !status.model->note.empty())
      details +=
          Paragraph(fmt::format("{} listens with model {}: {}", device.id, status.model->id, status.model->note));
    details += DifferencesParagraph(device.id + " has its own", status.own, "default");
    details += DifferencesParagraph(device.id, status.drift, "default");
    details += DifferencesParagraph(device.id, status.unsaved, "saved");
    details += DifferencesParagraph(device.id, status.unpromoted, "promoted");
    if (!status.notes.empty()) details += Paragraph(fmt::format("{}: {}", device.id, Join(status.notes, " ")));
  }
  return table.ToString() + (details.empty() ? "" : "\n" + details);
}

std::string RolloutText(const RolloutReport& report) {
  Table table({"device", "port", "outcome", "changes"});
  std::string details;
  for (const RolloutEntry& device : report.devices) {
    std::vector<std::string> changes;
    changes.reserve(device.changes.size());
    for (const Difference& change : device.changes) {
      changes.push_back(fmt::format("{} {} to {}", change.setting.name, change.value, change.other));
    }
    table.AddRow({device.id, device.port, std::string(NameOf(device.outcome)), Join(changes, ", ")});
    details += DifferencesParagraph(device.id + " keeps", device.kept, "promoted");
    if (!device.resets.empty()) {
      details += Paragraph(fmt::format(
          "{} had been given its own {}, which the promotion was not measured with. To leave that as it was, apply "
          "with --keep {}{}.",
          device.id, Join(device.resets, ", "), Join(device.resets, ","),
          device.outcome == RolloutOutcome::kApplied ? " after 'harness fleet rollback'" : ""));
    }
    if (device.detail.empty()) continue;
    details += Paragraph(device.id.empty() ? device.detail : fmt::format("{}: {}", device.id, device.detail));
  }
  return fmt::format("Promotion {}\n\n{}{}", report.promotion, table.ToString(), details.empty() ? "" : "\n" + details);
}

}  // namespace tactus
