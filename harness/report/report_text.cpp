#include "harness/report/report_text.h"

#include <fmt/core.h>

#include <algorithm>

#include <map>
#include "harness/base/text.h"
#include "harness/experiment/contest/other_firmware.h"
#include "harness/report/cells.h"
#include "harness/report/check_reports.h"
#include "harness/report/left_out.h"
#include "harness/report/offered_steps.h"
#include "harness/report/report_tables.h"
#include "harness/report/worst_moments.h"
#include "harness/run/stored_experiment.h"
#include "harness/simulation/room/room_kind.h"
#include "harness/store/models.h"
#include "harness/store/sounds.h"

namespace tactus {
namespace {

constexpr size_t kMostLinesOfAKind = 10;

std::string NextStepsText(const std::vector<OfferedStep>& steps, const std::string& database_flag) {
  std::string text;
  for (const auto& [step, command] : steps) {
    if (!step.text.empty()) text += Paragraph(step.text);
    if (command.empty()) continue;
    const char* when = step.action == NextStep::Action::kAddMusic ? "After that" : "Next";
    text += fmt::format("{}: {}{}\n", when, Printable(command), database_flag);
  }
  return text;
}

std::string ReportText(const StoredExperiment& experiment, const std::string& next_steps) {
  const ExperimentReport& report = experiment.report.value();
  std::string text = Paragraph(report.verdict.summary) + next_steps;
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
  if (const Commit commit = CommitOf(setup); !commit.hash.empty())
    text += fmt::format("Firmware of commit {}\n", commit.ToString());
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

// The first few, since a large library may give thousands.
std::string SomeLines(const std::vector<std::string>& lines) {
  std::string text;
  for (size_t i = 0; i < std::min(lines.size(), kMostLinesOfAKind); ++i) text += Printable(lines[i]) + "\n";
  if (lines.size() <= kMostLinesOfAKind) return text;
  return text + fmt::format("There are {} more such lines; --json has them all.\n", lines.size() - kMostLinesOfAKind);
}

std::string LeftOutText(Database& database, const StoredExperiment& experiment) {
  std::map<Omission::What, std::vector<std::string>> lines;
  for (const Omission& omission : FindOmissions(database, experiment)) lines[omission.what].push_back(omission.text);
  std::string text;
  for (const auto& [what, of_a_kind] : lines) text += SomeLines(of_a_kind);
  std::vector<std::string> warnings;
  for (const TrackRemark& remark : RemarksOn(database, experiment.row)) {
    if (!remark.skipped) warnings.push_back(fmt::format("Warning for {}: {}", remark.id, remark.text));
  }
  return text + SomeLines(warnings);
}

}  // namespace

std::string ExperimentText(Database& database, ExperimentId id, const std::string& database_flag) {
  const StoredExperiment experiment = LoadExperiment(database, id);
  std::string text = HeadingText(experiment);
  for (const std::string& named : ModelsOf(experiment.setup.spec)) {
    if (const auto model = FindModel(database, named)) text += fmt::format("Model {}: {}\n", named, model->summary());
  }
  if (IsCapture(experiment.row) && experiment.is_finished()) {
    text += MeasureSounds(database, id).takes == 0 ? "Its sound has been deleted.\n"
            : experiment.setup.spec.listen_s
                ? fmt::format("Use it as a crowd with: harness learn --noise replay:{}\n", id)
                : fmt::format("Each valid take replays exactly. Try other settings on it with --ports replay:{}\n", id);
  }
  text += LeftOutText(database, experiment);
  if (!experiment.report) return text;
  text += "\n" + WorstMomentsText(FindWorstMoments(database, experiment));
  text += ReportText(experiment, NextStepsText(OfferNextSteps(database, experiment), database_flag));
  if (experiment.setup.reference && experiment.is_finished()) {
    if (const std::string losses = CheckLossesText(experiment, database_flag); !losses.empty()) text += "\n" + losses;
  }
  return text;
}

}  // namespace tactus
