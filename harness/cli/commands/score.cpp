#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "harness/base/averages.h"
#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/log.h"
#include "harness/base/table.h"
#include "harness/base/text.h"
#include "harness/cli/command.h"
#include "harness/cli/output.h"
#include "harness/cli/shared_flags.h"
#include "harness/labels/labels.h"
#include "harness/library/beat_files.h"
#include "harness/score/matching.h"
#include "harness/score/scores_json.h"
#include "harness/score/statistics/estimate.h"

namespace tactus {
namespace {

Scores ScoreLabelFiles(const std::filesystem::path& reference_path, const std::filesystem::path& estimate_path) {
  std::vector<std::string> warnings;
  const Labels reference = ReadLabels(reference_path, &warnings);
  const Labels estimate = ReadLabels(estimate_path, &warnings);
  for (const std::string& warning : warnings) LogWarning(warning);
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

std::string ScoreListText(const Scores& scores, std::string heading, int count_decimals) {
  Table table({"score", std::move(heading)});
  for (const ScoreField& field : kScoreFields) {
    const std::optional<double>& value = scores.*field.value;
    const bool is_count = field.name.ends_with("_positives") || field.name.ends_with("_negatives");
    if (value) table.AddRow({std::string(field.name), fmt::format("{:.{}f}", *value, is_count ? count_decimals : 3)});
  }
  return table.ToString();
}

struct FolderScores {
  explicit FolderScores(const BeatFilePairs& files) {
    for (const auto& [id, reference, estimate] : files.pairs) {
      const Scores scores = ScoreLabelFiles(reference, estimate);
      tracks.emplace_back(id, scores);
      if (!scores.f1) skipped.emplace_back(id, fmt::format("REF has no beats after the first {} s", kUnscoredLeadS));
    }
    for (const std::string& id : files.without_estimate) skipped.emplace_back(id, "EST has no file for it");
    for (const std::string& id : files.without_reference) skipped.emplace_back(id, "REF has no file for it");
    for (const ScoreField& field : kScoreFields) {
      std::vector<double> values;
      for (const auto& [id, scores] : tracks) {
        if (scores.*field.value) values.push_back(*(scores.*field.value));
      }
      if (!values.empty()) means.*field.value = MeanOf(values);
      if (field.value == &Scores::f1) f1 = EstimateMean(values);
    }
    f1_interval = {std::max(f1.IntervalAt().low, 0.0), std::min(f1.IntervalAt().high, 1.0)};
  }

  Json ToJson() const {
    Json json = means;
    json["ci"] = {f1_interval.low, f1_interval.high};
    json["scored_tracks"] = f1.count;
    json["tracks"] = Json::array();
    for (const auto& [id, scores] : tracks) json["tracks"].emplace_back(Json{{"id", id}}).update(Json(scores));
    json["skipped_tracks"] = Json::array();
    for (const auto& [id, cause] : skipped) json["skipped_tracks"].push_back({{"id", id}, {"cause", cause}});
    return json;
  }

  std::string ToText() const {
    Table table({"track", "F1", "octave F1", "CMLt", "AMLt", "chance"});
    const auto cell = [](const std::optional<double>& score) { return fmt::format("{:.3f}", score.value_or(0)); };
    for (const auto& [id, of] : tracks) {
      if (of.f1)
        table.AddRow(
            {Printable(id), cell(of.f1), cell(of.octave_f1), cell(of.cmlt), cell(of.amlt), cell(of.chance_f1)});
    }
    std::string text = fmt::format("{}\n{}\nF1 {:.3f} (95 % interval {:.3f} to {:.3f}) on {}; chance is {}.\n",
                                   table.ToString(), ScoreListText(means, "mean", 1), f1.mean, f1_interval.low,
                                   f1_interval.high, Count(f1.count, "track"), cell(means.chance_f1));
    for (const auto& [id, cause] : skipped) text += fmt::format("Left out {}: {}.\n", Printable(id), cause);
    return text;
  }

  std::vector<std::pair<std::string, Scores>> tracks;
  std::vector<std::pair<std::string, std::string>> skipped;  // with the cause
  Scores means;
  Estimate f1;
  Interval f1_interval;
};

class ScoreCommand : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Positional("REF", &reference_path_,
                         "The true beats: .beats.json, .beats, .txt, .csv, .lab, .jams or .svl, or a folder of them");
    arguments.Positional("EST", &estimate_path_, "The beats to score, in any of the same forms");
    DeclareJsonFlag(arguments, json_);
  }

  int Run(const std::stop_token&) override {
    std::error_code missing;
    const bool has_folder = std::filesystem::is_directory(reference_path_, missing) ||
                            std::filesystem::is_directory(estimate_path_, missing);
    has_folder ? ScoreFolders() : ScoreFiles();
    return 0;
  }

 private:
  void ScoreFiles() const {
    Scores scores = ScoreLabelFiles(reference_path_, estimate_path_);
    if (!scores.f1) {
      LogWarning(fmt::format("{} has no beats after the first {} s, so there is nothing to hit", reference_path_,
                             kUnscoredLeadS));
      // As mir_eval has it. Here, unlike in an experiment, there is no mean for the zeros to spoil.
      scores.f1 = scores.precision = scores.recall = scores.cemgil = 0;
      scores.cmlc = scores.cmlt = scores.amlc = scores.amlt = 0;
    }
    json_ ? PrintJson(scores) : Print(ScoreListText(scores, "value", 0));
  }

  void ScoreFolders() const {
    for (const std::string& path : {reference_path_, estimate_path_}) {
      if (std::error_code missing; !std::filesystem::is_directory(path, missing))
        throw InputError(path + " is not a folder; give two files or two folders");
    }
    const BeatFilePairs files = PairBeatFiles(reference_path_, estimate_path_);
    if (files.pairs.empty()) {
      throw InputError(fmt::format(
          "no track is in both folders. Files are paired by name: {} has '{}', and {} has '{}'", reference_path_,
          files.without_estimate.front(), estimate_path_, files.without_reference.front()));
    }
    const FolderScores scores(files);
    json_ ? PrintJson(scores.ToJson()) : Print(scores.ToText());
  }

  std::string reference_path_, estimate_path_;
  bool json_ = false;
};

const bool kHasScore =
    RegisterCommand<ScoreCommand>({"score",
                                   CommandGroup::kMusic,
                                   "Score a file of beat times against another, or a folder against another",
                                   {"harness score song.beats.json found.txt", "harness score labels/ found/",
                                    "harness beats song.mp3 | harness score song.beats /dev/stdin --json"}});

}  // namespace
}  // namespace tactus
