#include <fmt/core.h>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/parallel.h"
#include "harness/base/text.h"
#include "harness/cli/command.h"
#include "harness/cli/output.h"
#include "harness/cli/shared_flags.h"
#include "harness/library/check/attacks.h"
#include "harness/library/check/label_check.h"
#include "harness/library/track_audio.h"

namespace tactus {
namespace {

LabelReport CheckLibraryEntry(const LibraryEntry& entry) {
  if (!entry.error.empty()) return {{{"unreadable", entry.error}}, std::nullopt};
  return CheckLabels(entry.track, LoadAudio(entry.track, kAttackAnalysisRateHz));
}

Json LabelReportsJson(const std::vector<LibraryEntry>& entries, const std::vector<LabelReport>& reports) {
  Json tracks = Json::array();
  for (size_t i = 0; i < entries.size(); ++i) {
    std::vector<std::string> messages, kinds;
    for (const LabelWarning& warning : reports[i].warnings) {
      messages.push_back(warning.message);
      kinds.push_back(warning.kind);
    }
    tracks.push_back({{"id", entries[i].track.id},
                      {"warnings", messages},
                      {"kinds", kinds},
                      {"offset_ms", reports[i].offset_ms},
                      {"file_warnings", entries[i].warnings}});
  }
  return {{"tracks", tracks}};
}

std::string LabelReportsText(const std::vector<LibraryEntry>& entries, const std::vector<LabelReport>& reports) {
  std::string text;
  size_t flagged = 0;
  for (size_t i = 0; i < entries.size(); ++i) {
    if (reports[i].warnings.empty()) continue;
    ++flagged;
    text += Printable(entries[i].track.id) + '\n';
    for (const LabelWarning& warning : reports[i].warnings) text += fmt::format("  {}\n", Printable(warning.message));
  }
  if (flagged == 0) return fmt::format("{} checked, no warnings\n", Count(entries.size(), "track"));
  return fmt::format("{}\n{} checked, {} with warnings\n", text, Count(entries.size(), "track"), flagged);
}

class MusicCheckCommand : public Command {
 public:
  void Declare(Arguments& arguments) override {
    DeclareLibraryFlags(arguments, library_);
    arguments.Option("--seed", "N", &library_.seed, "Seed of --sample");
    DeclareJsonFlag(arguments, json_);
  }

  int Run(const std::stop_token& stop) override {
    const std::vector<LibraryEntry> entries = SurveyLibrary(library_, stop);
    std::vector<LabelReport> reports(entries.size());
    ParallelFor(entries.size(), [&](size_t i) {
      if (stop.stop_requested()) throw Interrupted();
      reports[i] = CheckLibraryEntry(entries[i]);
    });
    if (json_) {
      PrintJson(LabelReportsJson(entries, reports));
    } else {
      Print(LabelReportsText(entries, reports));
    }
    RequireReadable(entries, library_);
    return 0;
  }

 private:
  LibraryOptions library_;
  bool json_ = false;
};

const bool kHasMusicCheck = RegisterCommand<MusicCheckCommand>(
    {"music check",
     CommandGroup::kMusic,
     "Warn of labels that do not fit their music, and of long intros",
     {"harness music check --music ~/edm", "harness music check --music ~/edm --labels ~/new-labels --json"}});

}  // namespace
}  // namespace tactus
