#include <fmt/core.h>

#include "harness/base/json.h"
#include "harness/base/table.h"
#include "harness/base/text.h"
#include "harness/cli/command.h"
#include "harness/cli/output.h"
#include "harness/cli/shared_flags.h"
#include "harness/labels/intervals.h"
#include "harness/labels/origin.h"
#include "harness/library/patterns/built_in.h"

namespace tactus {
namespace {

std::optional<size_t> CountOfLabels(const std::optional<std::vector<double>>& times_s) {
  return times_s ? std::optional(times_s->size()) : std::nullopt;
}

Json DescribeLibraryEntry(const LibraryEntry& entry) {
  const Track& track = entry.track;
  if (!entry.error.empty()) return {{"id", track.id}, {"error", entry.error}};
  const double bpm = TempoBpm(track.labels.beats_s);
  Json description = {{"id", track.id},
                      {"duration_s", track.duration_s},
                      {"start_s", track.window.start_s},
                      {"end_s", track.window.end_s},
                      {"bpm", bpm > 0 ? Json(bpm) : Json()},
                      {"beats", track.labels.beats_labelled ? Json(track.labels.beats_s.size()) : Json()},
                      {"downbeats", CountOfLabels(track.labels.downbeats_s)},
                      {"onsets", CountOfLabels(track.labels.onsets_s)},
                      {"audio_hash", track.audio_hash},
                      {"labels_hash", track.labels_hash},
                      {"labels_origin", track.labels.origin},
                      {"warnings", entry.warnings}};
  if (track.audio_path.empty()) {
    description["about"] = BuiltInPattern(track.id).about;
  } else {
    description["path"] = track.audio_path;
  }
  return description;
}

std::string MakerCell(const LabelOrigin& origin) {
  std::string cell(NameOf(origin.maker));
  if (origin.review != LabelReview::kNone) return fmt::format("{}, {}", cell, NameOf(origin.review));
  return origin.trusted == false ? cell + ", doubtful" : cell;
}

std::string LibraryTable(const Json& tracks, bool generated) {
  Table table(
      {"id", "seconds", "window", "BPM", "beats", "downbeats", "onsets", "labels by", generated ? "about" : "file"});
  size_t count = 0;
  double total_s = 0;
  for (const Json& track : tracks) {
    if (track.contains("error")) continue;
    const auto cell = [&](const char* key, int decimals) {
      return track[key].is_null() ? "-" : fmt::format("{:.{}f}", track[key].get<double>(), decimals);
    };
    table.AddRow({track.value("id", ""), cell("duration_s", 1), cell("start_s", 1) + " to " + cell("end_s", 1),
                  cell("bpm", 1), cell("beats", 0), cell("downbeats", 0), cell("onsets", 0),
                  MakerCell(track["labels_origin"].get<LabelOrigin>()), track.value(generated ? "about" : "path", "")});
    ++count;
    total_s += track.value("end_s", 0.0) - track.value("start_s", 0.0);
  }
  return fmt::format("{}\n{}, {} to play\n", table.ToString(), Count(count, "track"), FormatDuration(total_s));
}

class MusicListCommand : public Command {
 public:
  void Declare(Arguments& arguments) override {
    DeclareLibraryFlags(arguments, library_);
    arguments.Option("--seed", "N", &library_.seed, "Seed of --sample");
    DeclareJsonFlag(arguments, json_);
  }

  int Run(const std::stop_token& stop) override {
    const std::vector<LibraryEntry> entries = SurveyLibrary(library_, stop);
    Json tracks = Json::array();
    for (const LibraryEntry& entry : entries) tracks.push_back(DescribeLibraryEntry(entry));
    if (json_) {
      PrintJson({{"tracks", tracks}});
    } else {
      Print(LibraryTable(tracks, library_.music_dir.empty()));
    }
    RequireReadable(entries, library_);
    return 0;
  }

 private:
  LibraryOptions library_;
  bool json_ = false;
};

const bool kHasMusicList =
    RegisterCommand<MusicListCommand>({"music list",
                                       CommandGroup::kMusic,
                                       "List the generated patterns, or a folder's tracks",
                                       {"harness music list", "harness music list --music ~/edm"}});

}  // namespace
}  // namespace tactus
