#include <fmt/core.h>

#include <algorithm>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/log.h"
#include "harness/base/table.h"
#include "harness/base/text.h"
#include "harness/cli/command.h"
#include "harness/cli/output.h"
#include "harness/cli/shared_flags.h"
#include "harness/library/import/import.h"

namespace tactus {
namespace {

size_t CountImports(const std::vector<ImportedTrack>& tracks, ImportOutcome outcome) {
  return std::ranges::count(tracks, outcome, &ImportedTrack::outcome);
}

Json ImportJson(const DjCollection& collection, const std::vector<ImportedTrack>& tracks, bool dry_run) {
  Json entries = Json::array();
  for (const ImportedTrack& track : tracks) {
    Json& entry = entries.emplace_back(Json{{"id", track.id}, {"outcome", NameOf(track.outcome)}});
    if (!track.location.empty()) entry["location"] = track.location;
    if (!track.error.empty()) entry["error"] = track.error;
    if (track.outcome == ImportOutcome::kImported)
      entry.update({{"beats", track.beats}, {"bpm", track.bpm}, {"shift_ms", track.shift_ms}});
  }
  return {{"program", NameOf(collection.program)}, {"dry_run", dry_run}, {"tracks", std::move(entries)}};
}

std::string ImportText(const DjCollection& collection, const std::vector<ImportedTrack>& tracks, bool dry_run) {
  Table table({"id", "BPM", "beats", "shift ms", "from"});
  for (const ImportedTrack& track : tracks) {
    if (track.outcome != ImportOutcome::kImported) continue;
    table.AddRow({Printable(track.id), fmt::format("{:.1f}", track.bpm), std::to_string(track.beats),
                  fmt::format("{:.0f}", track.shift_ms), Printable(track.location)});
  }
  const size_t imported = CountImports(tracks, ImportOutcome::kImported);
  std::string text = fmt::format("{}{} {} of {} from {}", imported > 0 ? table.ToString() + "\n" : "",
                                 dry_run ? "Would import" : "Imported", imported, Count(tracks.size(), "track"),
                                 NameOf(collection.program));
  for (const auto& [outcome, words] :
       {std::pair(ImportOutcome::kHasLabels, "already labelled"),
        std::pair(ImportOutcome::kNotInCollection, "not in the collection"),
        std::pair(ImportOutcome::kNoGrid, "without a grid"), std::pair(ImportOutcome::kFailed, "failed")}) {
    if (const size_t count = CountImports(tracks, outcome); count > 0) text += fmt::format("; {} {}", count, words);
  }
  return text +
         (imported > 0 && !dry_run ? ".\n'harness music check' tells whether the grids fit the sound.\n" : ".\n");
}

class MusicImportCommand : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Positional("COLLECTION", &collection_path_, "Rekordbox's exported XML, Traktor's NML, or mixxxdb.sqlite");
    arguments.Required("--music", "DIR", &options_.music_dir, "Folder that holds the music now");
    arguments.Option("--labels", "DIR", &options_.labels_dir, "Write the labels here, and not beside the audio");
    arguments.Flag("--replace", &options_.replace, "Replace labels by a model or DJ program that nobody has reviewed");
    arguments.Flag("--dry-run", &options_.dry_run, "Show what would be imported, and write nothing");
    DeclareJsonFlag(arguments, json_);
  }

  int Run(const std::stop_token& stop) override {
    const DjCollection collection = ReadCollection(collection_path_);
    PassedOver passed_over;
    const std::vector<ImportedTrack> tracks = ImportGrids(collection, options_, stop, &passed_over);
    for (const ImportedTrack& track : tracks) {
      if (!track.error.empty()) LogWarning(Printable(fmt::format("{}: {}", track.id, track.error)));
    }
    if (json_) {
      Json document = ImportJson(collection, tracks, options_.dry_run);
      document["passed_over"] = passed_over;
      PrintJson(document);
    } else {
      Print(ImportText(collection, tracks, options_.dry_run) + PassedOverLine(passed_over));
    }
    if (CountImports(tracks, ImportOutcome::kImported) + CountImports(tracks, ImportOutcome::kHasLabels) == 0) {
      throw InputError(fmt::format("{}: its {} gave no grid for the music in {}", collection_path_,
                                   Count(collection.tracks.size(), "track"), options_.music_dir));
    }
    return 0;
  }

 private:
  std::string collection_path_;
  ImportOptions options_;
  bool json_ = false;
};

const bool kHasMusicImport =
    RegisterCommand<MusicImportCommand>({"music import",
                                         CommandGroup::kMusic,
                                         "Make labels from the beat grids of Rekordbox, Traktor or Mixxx",
                                         {"harness music import rekordbox.xml --music ~/music",
                                          "harness music import ~/.mixxx/mixxxdb.sqlite --music ~/music --dry-run"}});

}  // namespace
}  // namespace tactus
