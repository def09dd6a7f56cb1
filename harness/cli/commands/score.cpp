#include <fmt/core.h>

#include <algorithm>

#include "harness/base/json.h"
#include "harness/base/log.h"
#include "harness/base/table.h"
#include "harness/cli/command.h"
#include "harness/cli/output.h"
#include "harness/cli/shared_flags.h"
#include "harness/labels/labels.h"
#include "harness/score/matching.h"
#include "harness/score/scores_json.h"

namespace tactus {
namespace {

Scores ScoreLabelFiles(const Labels& reference, const Labels& estimate) {
  Events events;
  for (const double time_s : estimate.beats_s) {
    const bool is_downbeat = estimate.downbeats_s && std::ranges::binary_search(*estimate.downbeats_s, time_s);
    events.beats.push_back({time_s, is_downbeat ? 1 : 0});
  }
  Window window;
  for (const Labels* labels : {&reference, &estimate}) {
    if (!labels->beats_s.empty()) window.end_s = std::max(window.end_s, labels->beats_s.back());
  }
  Scores scores = ScoreEvents(reference, window, events);
  if (!estimate.downbeats_s) scores.downbeat_f1.reset();
  return scores;
}

class ScoreCommand : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Positional("REF", &reference_path_,
                         "The true beats: .beats.json, .beats, .txt, .csv, .lab, .jams or .svl");
    arguments.Positional("EST", &estimate_path_, "The beats to score, in any of the same forms");
    DeclareJsonFlag(arguments, json_);
  }

  int Run(const std::stop_token&) override {
    std::vector<std::string> warnings;
    const Labels reference = ReadLabels(reference_path_, &warnings);
    Scores scores = ScoreLabelFiles(reference, ReadLabels(estimate_path_, &warnings));
    for (const std::string& warning : warnings) LogWarning(warning);
    if (!scores.f1) {
      LogWarning(fmt::format("{} has no beats after the first {} s, so there is nothing to hit", reference_path_,
                             kUnscoredLeadS));
      // As mir_eval has it. Here, unlike in an experiment, there is no mean for the zeros to spoil.
      scores.f1 = scores.precision = scores.recall = scores.cemgil = 0;
      scores.cmlc = scores.cmlt = scores.amlc = scores.amlt = 0;
    }
    if (json_) {
      PrintJson(scores);
      return 0;
    }
    Table table({"score", "value"});
    for (const ScoreField& field : kScoreFields) {
      const std::optional<double>& value = scores.*field.value;
      const bool is_count = field.name.ends_with("_positives") || field.name.ends_with("_negatives");
      if (value) table.AddRow({std::string(field.name), fmt::format("{:.{}f}", *value, is_count ? 0 : 3)});
    }
    Print(table.ToString());
    return 0;
  }

 private:
  std::string reference_path_, estimate_path_;
  bool json_ = false;
};

const bool kHasScore =
    RegisterCommand<ScoreCommand>({"score",
                                   CommandGroup::kMusic,
                                   "Score one file of beat times against another",
                                   {"harness score song.beats.json found.txt",
                                    "harness beats song.mp3 | harness score song.beats /dev/stdin --json"}});

}  // namespace
}  // namespace tactus
