#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "harness/base/errors.h"
#include "harness/base/host_clock.h"
#include "harness/base/json.h"
#include "harness/base/log.h"
#include "harness/base/table.h"
#include "harness/base/text.h"
#include "harness/cli/command.h"
#include "harness/cli/output.h"
#include "harness/cli/shared_flags.h"
#include "harness/library/catalogue/folder_scan.h"
#include "harness/library/label_folder.h"

namespace tactus {
namespace {

using LabelledState = LabellingOutcome::State;

std::string LabelledStateName(LabelledState state) {
  return std::array{"written", "doubted", "kept", "unreadable"}[static_cast<size_t>(state)];
}

size_t CountIn(const std::vector<LabellingOutcome>& outcomes, LabelledState state) {
  return std::ranges::count(outcomes, state, &LabellingOutcome::state);
}

Json LabellingJson(const std::vector<LabellingOutcome>& outcomes, const PassedOver& passed_over) {
  Json tracks = Json::array(), others = Json::array(), unreadable = Json::array();
  for (const LabellingOutcome& outcome : outcomes) {
    if (outcome.state == LabelledState::kUnreadable) {
      unreadable.push_back({{"id", outcome.id}, {"error", outcome.error}});
    } else if (!outcome.confidence) {
      others.push_back(outcome.id);
    } else {
      tracks.push_back({{"id", outcome.id},
                        {"state", LabelledStateName(outcome.state)},
                        {"trusted", outcome.trusted},
                        {"confidence", outcome.confidence},
                        {"bpm", outcome.bpm},
                        {"unscored_s", outcome.unscored_s}});
    }
  }
  return {{"model_labelled", true},
          {"tracks", tracks},
          {"labelled_by_others", others},
          {"unreadable", unreadable},
          {"passed_over", passed_over}};
}

std::string LabellingText(const std::vector<LabellingOutcome>& outcomes) {
  Table table({"track", "labels", "trusted", "confidence", "BPM", "left out s"});
  const auto cell = [](std::optional<double> value, int digits) {
    return value ? fmt::format("{:.{}f}", *value, digits) : "-";
  };
  for (const LabellingOutcome& outcome : outcomes) {
    if (outcome.state == LabelledState::kKept) continue;
    table.AddRow({Printable(outcome.id), LabelledStateName(outcome.state), outcome.trusted ? "yes" : "no",
                  cell(outcome.confidence, 2), cell(outcome.bpm, 1), cell(outcome.unscored_s, 0)});
  }
  const size_t kept = CountIn(outcomes, LabelledState::kKept), doubted = CountIn(outcomes, LabelledState::kDoubted);
  return fmt::format("{}{}: {} model-labelled now, {} doubted, {} labelled already, {} unreadable.\n{}",
                     kept == outcomes.size() ? "" : table.ToString() + "\n", Count(outcomes.size(), "track"),
                     CountIn(outcomes, LabelledState::kWritten), doubted, kept,
                     CountIn(outcomes, LabelledState::kUnreadable),
                     doubted == 0 ? ""
                                  : "Doubted tracks have only drafts, so experiments leave them out. Mend them on the "
                                    "dashboard's Music page, or label them all the same with --all.\n");
}

class MusicLabelCommand final : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Required("--music", "DIR", &options_.music_dir, "Folder of music");
    arguments.Option("--labels", "OUT", &options_.labels_dir, "Write the labels here instead of beside the audio");
    arguments.Flag("--all", &options_.all, "Label every track from end to end, trusted or not");
    DeclareJsonFlag(arguments, json_);
  }

  int Run(const std::stop_token& stop) override {
    const std::vector<LabellingOutcome> outcomes = LabelWithProgress(stop);
    json_ ? PrintJson(LabellingJson(outcomes, passed_over_))
          : Print(LabellingText(outcomes) + PassedOverLine(passed_over_));
    for (const LabellingOutcome& outcome : outcomes) {
      if (outcome.state == LabelledState::kUnreadable) LogWarning(Printable(outcome.error));
    }
    if (CountIn(outcomes, LabelledState::kUnreadable) == outcomes.size())
      throw InputError(fmt::format("{}: none of its tracks could be read", options_.music_dir));
    return 0;
  }

 private:
  std::vector<LabellingOutcome> LabelWithProgress(const std::stop_token& stop) {
    const bool on_terminal = ::isatty(STDERR_FILENO) != 0;
    const double start_s = HostSeconds();
    const auto show = [&](size_t done, size_t total, const LabellingOutcome& outcome) {
      const double left_s = (HostSeconds() - start_s) * static_cast<double>(total - done) / static_cast<double>(done);
      const std::string text =
          fmt::format("{} of {} done, about {} left", done, Count(total, "track"), FormatDuration(left_s));
      on_terminal ? ShowStatusLine(done < total ? text : "")
                  : LogInfo(fmt::format("{} ({}: {})", text, Printable(outcome.id), LabelledStateName(outcome.state)));
    };
    try {
      return LabelFolder(options_, show, stop, &passed_over_);
    } catch (const Interrupted&) {
      LogInfo("The labels written so far are kept. The same command goes on from there.");
      throw;
    }
  }

  LabellingOptions options_;
  PassedOver passed_over_;
  bool json_ = false;
};

const bool kHasMusicLabel = RegisterCommand<MusicLabelCommand>(
    {"music label",
     CommandGroup::kMusic,
     "Find the beats and downbeats of tracks that have no labels",
     {"harness music label --music ~/music", "harness music label --music ~/music --labels ~/labels --all --json"}});

}  // namespace
}  // namespace tactus
