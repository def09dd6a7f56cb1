#include "harness/report/check_reports.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <vector>

#include "harness/base/names.h"
#include "harness/base/text.h"
#include "harness/experiment/contest/objective.h"
#include "harness/report/cells.h"

namespace tactus {
namespace {

std::string HearCommand(int64_t id, int play, const std::string& device, const std::string& file,
                        const std::string& database_flag) {
  return Printable(
      fmt::format("harness hear {} --play {} --device {} -o {}{}", id, play, ShellWord(device), file, database_flag));
}

// Both takes, each on a line.
std::string HowToHear(const StoredExperiment& check, const CheckFindings::Loss& loss, const std::string& database_flag,
                      std::string_view indent) {
  return fmt::format("{0}{1}\n{0}{2}\n", indent,
                     HearCommand(CheckFindingsOf(check).baseline_id, loss.baseline_play, loss.baseline_device,
                                 "before.wav", database_flag),
                     HearCommand(check.row.id, loss.play, loss.device, "now.wav", database_flag));
}

std::string ChangeText(const Duel::TrackPair& track) {
  return fmt::format("from {} to {} ({})", NumberCell(track.a), NumberCell(track.b), SignedCell(track.delta));
}

// XML allows no control characters, and only whole UTF-8.
std::string XmlText(std::string_view text) {
  static const std::map<char, std::string_view> kEntities = {
      {'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}, {'\n', "&#10;"}};
  std::string escaped;
  for (const char c : NameAsUtf8(text)) {
    const auto entity = kEntities.find(c);
    escaped += entity != kEntities.end()             ? entity->second
               : static_cast<unsigned char>(c) < ' ' ? "?"
                                                     : std::string_view(&c, 1);
  }
  return escaped;
}

std::string MarkdownText(std::string_view text) {
  std::string escaped;
  for (const char c : Printable(NameAsUtf8(text))) {
    if (std::string_view("\\`*_[]<>|#@~&$!").find(c) != std::string_view::npos) escaped += '\\';
    escaped += c;
  }
  return escaped;
}

class JunitSuite {
 public:
  // `outcome` is "failure", "error" or "skipped", or empty for a pass.
  void Add(std::string_view group, std::string_view name, const std::string& outcome, std::string_view message,
           std::string_view detail = "") {
    ++tests_;
    ++counts_[outcome];
    cases_ +=
        fmt::format("    <testcase classname=\"tactus.{}\" name=\"{}\" time=\"0\">\n      ", group, XmlText(name));
    cases_ += outcome.empty()
                  ? fmt::format("<system-out>{}</system-out>", XmlText(fmt::format("{}\n{}", message, detail)))
                  : fmt::format("<{0} message=\"{1}\">{2}</{0}>", outcome, XmlText(message), XmlText(detail));
    cases_ += "\n    </testcase>\n";
  }

  void AddProperty(std::string_view name, std::string_view value) {
    properties_ += fmt::format("      <property name=\"{}\" value=\"{}\"/>\n", name, XmlText(value));
  }

  std::string ToXml() {
    const std::string totals =
        fmt::format(R"(tests="{}" failures="{}" errors="{}")", tests_, counts_["failure"], counts_["error"]);
    return fmt::format(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n  <testsuite name=\"harness check\" {0} "
        "skipped=\"{1}\" time=\"0\">\n{2}{3}  </testsuite>\n</testsuites>\n",
        totals, counts_["skipped"],
        properties_.empty() ? "" : "    <properties>\n" + properties_ + "    </properties>\n", cases_);
  }

 private:
  int tests_ = 0;
  std::map<std::string, int> counts_;
  std::string properties_;
  std::string cases_;
};

}  // namespace

const CheckFindings& CheckFindingsOf(const StoredExperiment& check) {
  return std::get<CheckFindings>(check.report.value().findings);
}

std::string CheckLossesText(const StoredExperiment& check, const std::string& database_flag) {
  std::string text;
  for (const CheckFindings::Loss& loss : CheckFindingsOf(check).losses)
    text += fmt::format("{}: {}\n{}", Printable(loss.track.id), ChangeText(loss.track),
                        HowToHear(check, loss, database_flag, "  "));
  return text.empty()
             ? ""
             : "These tracks lost most. The commands write each with a click on every beat that the device gave.\n" +
                   text;
}

std::string CheckJunit(const StoredExperiment& check, const std::string& database_flag) {
  const CheckFindings& findings = CheckFindingsOf(check);
  const std::string& summary = check.report->verdict.summary;
  if (!findings.passed) return ErrorJunit(summary);
  JunitSuite suite;
  suite.AddProperty("experiment", std::to_string(check.row.id));
  suite.AddProperty("firmware", findings.firmware.Text());
  suite.AddProperty("baseline_firmware", findings.baseline_firmware.Text());
  suite.AddProperty("simulated", check.row.simulated ? "true" : "false");
  const std::vector<GuardRail>& rails = findings.duel.gain.guard_rails;
  const bool fails_on_score =
      findings.lost_too_much || (!*findings.passed && std::ranges::none_of(rails, &GuardRail::is_broken));
  suite.Add("check", ObjectiveOf(findings.duel.objective).label, fails_on_score ? "failure" : "", summary,
            CheckLossesText(check, database_flag) + Join(check.report->notes, "\n"));
  for (const GuardRail& rail : rails) {
    suite.Add("guard_rails", rail.label,
              rail.is_broken   ? "failure"
              : rail.reference ? ""
                               : "skipped",
              rail.reference
                  ? fmt::format("from {} to {}", NumberCell(rail.reference, 2), NumberCell(rail.candidate, 2))
                  : "no track measures it");
  }
  // Tracks trade wins and losses with any change, so one fails only as the cause of a failed check.
  for (const Duel::TrackPair& track : findings.duel.tracks) {
    const auto loss = std::ranges::find(findings.losses, track.id, [](const auto& of) { return of.track.id; });
    const bool is_listed = loss != findings.losses.end();
    suite.Add("tracks", track.id, findings.lost_too_much && -track.delta > findings.max_loss ? "failure" : "",
              ChangeText(track), is_listed ? HowToHear(check, *loss, database_flag, "") : "");
  }
  return suite.ToXml();
}

std::string CheckMarkdown(const StoredExperiment& check, const std::string& database_flag) {
  const CheckFindings& findings = CheckFindingsOf(check);
  const ExperimentReport& report = *check.report;
  if (!findings.passed) return ErrorMarkdown(report.verdict.summary);
  const Objective& objective = ObjectiveOf(findings.duel.objective);
  const Scores& before = findings.duel.a.means.scores;
  const Scores& now = findings.duel.b.means.scores;
  std::string text = fmt::format(
      "### Beat tracking: {}\n\n{}\n\n| | Baseline | Now | |\n|---|---|---|---|\n| Firmware | {} | {} | {} |\n",
      *findings.passed ? "passed" : "failed", MarkdownText(report.verdict.summary),
      MarkdownText(findings.baseline_firmware.Text()), MarkdownText(findings.firmware.Text()),
      fmt::format("{}{}", check.row.simulated ? "simulated" : "real boards", check.row.capture_id ? ", replayed" : ""));
  text += fmt::format("| {} | {} | {} | {} |\n", objective.label, NumberCell(before.*objective.score),
                      NumberCell(now.*objective.score), findings.lost_too_much ? "**too low**" : "");
  text += fmt::format("| F1 by chance | {} | {} | |\n", NumberCell(before.chance_f1), NumberCell(now.chance_f1));
  for (const GuardRail& rail : findings.duel.gain.guard_rails) {
    text +=
        fmt::format("| {} | {} | {} | {} |\n", rail.label, NumberCell(rail.reference, 2), NumberCell(rail.candidate, 2),
                    rail.is_broken   ? "**broken**"
                    : rail.reference ? ""
                                     : "not measured");
  }
  text += fmt::format("\nExperiment {}: {}.\n", check.row.id, MarkdownText(check.row.title));
  if (!findings.losses.empty()) text += "\nThese tracks lost most:\n";
  for (const CheckFindings::Loss& loss : findings.losses)
    text += fmt::format("\n- {}: {}\n\n{}", MarkdownText(loss.track.id), ChangeText(loss.track),
                        HowToHear(check, loss, database_flag, "      "));
  for (const std::string& note : report.notes) text += "\n" + MarkdownText(note) + "\n";
  return text;
}

std::string ErrorJunit(const std::string& error) {
  JunitSuite suite;
  suite.Add("check", "measurement", "error", error, error);
  return suite.ToXml();
}

std::string ErrorMarkdown(const std::string& error) {
  std::string line = error;
  std::ranges::replace(line, '\n', ' ');
  return fmt::format("### Beat tracking: no verdict\n\n{}\n", MarkdownText(line));
}

}  // namespace tactus
