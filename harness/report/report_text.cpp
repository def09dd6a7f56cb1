#include "harness/report/report_text.h"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/text.h"
#include "harness/report/cells.h"
#include "harness/report/report_tables.h"
#include "harness/run/absences.h"
#include "harness/run/stored_experiment.h"
#include "harness/simulation/room/room_kind.h"
#include "harness/store/sounds.h"
#include "harness/store/track_remarks.h"

namespace tactus {
namespace {

// Reports of release 1.0.0 have no advice.
bool AdvisesChange(const ExperimentReport& report) {
  if (report.verdict.advice) return report.verdict.advice == Verdict::Advice::kChange;
  const auto* tuning = std::get_if<TuningFindings>(&report.findings);
  return report.best && !report.best->empty() && (tuning == nullptr || tuning->validated);
}

std::string NextCommand(const ExperimentRow& row, const ExperimentReport& report) {
  if (report.verdict.follow_up) return report.verdict.follow_up->command;
  if (!AdvisesChange(report)) return "";
  return fmt::format("harness promote {} --validate", row.id);
}

std::string ReportText(const StoredExperiment& experiment, const std::string& database_flag) {
  const ExperimentReport& report = experiment.report.value();
  std::string text = Paragraph(report.verdict.summary);
  if (const std::string command = NextCommand(experiment.row, report); !command.empty()) {
    text += fmt::format("Next: {}{}\n", Printable(command), database_flag);
  }
  for (const std::string& note : report.notes) {
    if (report.verdict.summary.find(note) == std::string::npos) text += "\n" + Paragraph(note);
  }
  text += "\n" + ReportTables(report, experiment.is_finished());
  text.pop_back();
  return text;
}

std::string HeadingText(const StoredExperiment& experiment) {
  const ExperimentRow& row = experiment.row;
  const Setup& setup = experiment.setup;
  std::string text =
      fmt::format("Experiment {}: {}{}{}\n", row.id, row.kind, row.title.empty() ? "" : ", ", Printable(row.title));
  if (!setup.devices.empty()) {
    const RigOptions& rig = setup.spec.rig;
    text += fmt::format("{} of {} on {}{}, settings version {}\n", Count(row.real_plays(), "play"),
                        Count(setup.tracks.size(), "track"),
                        Count(setup.devices.size(), row.simulated ? "simulated device" : "device"),
                        IsVirtual(rig) && !row.capture_id
                            ? fmt::format(" (room: {})", DescribeRoom(rig.room, rig.noise, rig.noise_level_db))
                            : "",
                        row.settings_version ? std::to_string(*row.settings_version) : "unknown");
  }
  if (row.capture_id) {
    text += fmt::format("Replayed from capture {}", *row.capture_id);
    if (const std::string& build = setup.devices.front().build; build != experiment.captured_build) {
      text += fmt::format(" by build {}; build {} made the capture", build, Printable(*experiment.captured_build));
    }
    text += "\n";
  }
  if (!experiment.is_finished()) text += fmt::format("Status: {}. {}\n", row.status, Printable(row.error));
  return text;
}

std::string TrackRemarksText(std::vector<TrackRemark> remarks, bool skipped) {
  constexpr size_t kMostShown = 10;
  std::erase_if(remarks, [&](const TrackRemark& remark) { return remark.skipped != skipped; });
  const char* opening = skipped ? "Skipped" : "Warning for";
  std::string text;
  for (size_t i = 0; i < std::min(remarks.size(), kMostShown); ++i) {
    text += fmt::format("{} {}: {}\n", opening, Printable(remarks[i].id), Printable(remarks[i].text));
  }
  if (remarks.size() > kMostShown)
    text += fmt::format("{} {} more; --json lists them\n", opening, remarks.size() - kMostShown);
  return text;
}

}  // namespace

std::string ExperimentText(Database& database, ExperimentId id, const std::string& database_flag) {
  const StoredExperiment experiment = LoadExperiment(database, id);
  std::string text = HeadingText(experiment);
  for (const Absence& absence : LoadAbsences(database, id)) text += Printable(Describe(absence)) + "\n";
  if (IsCapture(experiment.row) && experiment.is_finished()) {
    text += MeasureSounds(database, id).takes == 0
                ? "Its sound has been deleted.\n"
                : fmt::format("Each valid take replays exactly. Try other settings on it with --ports replay:{}\n", id);
  }
  const std::vector<TrackRemark> remarks = LoadTrackRemarks(database, id);
  text += TrackRemarksText(remarks, true) + TrackRemarksText(remarks, false);
  return experiment.report ? text + "\n" + ReportText(experiment, database_flag) : text;
}

}  // namespace tactus
