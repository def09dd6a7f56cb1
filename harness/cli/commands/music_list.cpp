#include <fmt/core.h>

#include <algorithm>

#include "harness/base/json.h"
#include "harness/base/names.h"
#include "harness/base/table.h"
#include "harness/base/text.h"
#include "harness/cli/command.h"
#include "harness/cli/output.h"
#include "harness/cli/shared_flags.h"
#include "harness/labels/intervals.h"
#include "harness/labels/origin.h"
#include "harness/library/catalogue/folder_scan.h"
#include "harness/library/patterns/built_in.h"

namespace tactus {
namespace {

std::optional<size_t> CountOfLabels(const std::optional<std::vector<double>>& times_s) {
  return times_s ? std::optional(times_s->size()) : std::nullopt;
}

Json DescribeLibraryEntry(const LibraryEntry& entry) {
  const Track& track = entry.track;
  if (!entry.error.empty()) return {{"id", track.id}, {"error", entry.error}};
  const std::vector<double>& beats_s = track.labels.beats_s;
  const double bpm = track.recording.empty()
                         ? TempoBpm(beats_s)
                         : TempoBpm(TimesBetween(beats_s, track.window.start_s, track.window.end_s));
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
    description.update(
        {{"path", track.audio_path}, {"sound", track.sound}, {"artist", track.artist}, {"album", track.album}});
  }
  if (!entry.labels_file.empty())
    description.update({{"labels_file", entry.labels_file}, {"overridden_files", entry.overridden_files}});
  if (!entry.copy_of.empty()) description["copy_of"] = entry.copy_of;
  if (!track.recording.empty()) description["recording"] = track.recording;
  return description;
}

std::string MakerCell(const LabelOrigin& origin) {
  std::string cell(NameOf(origin.maker));
  if (origin.review != LabelReview::kNone) return fmt::format("{}, {}", cell, NameOf(origin.review));
  return origin.trusted == false ? cell + ", doubtful" : cell;
}

bool MatchesSearch(const Track& track, const std::string& search) {
  const std::string words = SearchKey(fmt::format("{}\n{}\n{}", track.id, track.artist, track.album));
  return std::ranges::all_of(Split(SearchKey(search), ' '),
                             [&](const std::string& word) { return words.find(word) != std::string::npos; });
}

std::string LibraryTable(const Json& tracks, bool generated) {
  const bool has_tags = std::any_of(tracks.begin(), tracks.end(), [](const Json& track) {
    return !track.value("artist", "").empty() || !track.value("album", "").empty();
  });
  const auto with_tags = [&](std::vector<std::string> cells, const std::string& artist, const std::string& album) {
    if (has_tags) cells.insert(cells.begin() + 1, {artist, album});
    return cells;
  };
  Table table(with_tags(
      {"id", "seconds", "window", "BPM", "beats", "downbeats", "onsets", "labels by", generated ? "about" : "file"},
      "artist", "album"));
  size_t count = 0;
  double total_s = 0;
  std::string notes;
  for (const Json& track : tracks) {
    if (track.contains("error")) continue;
    const auto cell = [&](const char* key, int decimals) {
      return track[key].is_null() ? "-" : fmt::format("{:.{}f}", track[key].get<double>(), decimals);
    };
    const std::string id = track.value("id", "");
    const auto origin = track["labels_origin"].get<LabelOrigin>();
    table.AddRow(with_tags(
        {id, cell("duration_s", 1), cell("start_s", 1) + " to " + cell("end_s", 1), cell("bpm", 1), cell("beats", 0),
         cell("downbeats", 0), cell("onsets", 0), MakerCell(origin), track.value(generated ? "about" : "path", "")},
        track.value("artist", ""), track.value("album", "")));
    if (const auto others = track.value("overridden_files", std::vector<std::string>()); !others.empty())
      notes += Printable(fmt::format("{}: {} counts, and overrides {}.", id, track.value("labels_file", ""),
                                     Join(others, ", "))) +
               '\n';
    if (track.contains("copy_of"))
      notes +=
          Printable(fmt::format("{} is a copy of {}, and counts once with it.", id, track.value("copy_of", ""))) + '\n';
    if (track.contains("copy_of") || origin.review == LabelReview::kRejected) continue;
    ++count;
    total_s += track.value("end_s", 0.0) - track.value("start_s", 0.0);
  }
  return fmt::format("{}\n{}{}, {} to play\n", table.ToString(), notes, Count(count, "track"), FormatDuration(total_s));
}

class MusicListCommand : public Command {
 public:
  void Declare(Arguments& arguments) override {
    DeclareLibraryFlags(arguments, library_);
    arguments.Option("--seed", "N", &library_.seed, "Seed of --sample");
    arguments.Option("--search", "WORDS", &search_, "Only tracks with these in their id, artist or album");
    DeclareJsonFlag(arguments, json_);
  }

  int Run(const std::stop_token& stop) override {
    LibraryGaps gaps;
    const std::vector<LibraryEntry> entries = SurveyLibrary(library_, stop, &gaps);
    Json tracks = Json::array(), left_out = Json::array();
    for (const LibraryEntry& entry : entries) {
      if (MatchesSearch(entry.track, search_)) tracks.push_back(DescribeLibraryEntry(entry));
    }
    for (const TrackRemark& remark : gaps.left_out) left_out.push_back({{"id", remark.id}, {"reason", remark.text}});
    if (json_) {
      PrintJson({{"tracks", tracks}, {"left_out", left_out}, {"passed_over", gaps.passed_over}});
    } else {
      Print(LibraryTable(tracks, library_.music_dir.empty()) + PassedOverLine(gaps.passed_over));
    }
    RequireReadable(entries, library_);
    return 0;
  }

 private:
  LibraryOptions library_;
  std::string search_;
  bool json_ = false;
};

const bool kHasMusicList =
    RegisterCommand<MusicListCommand>({"music list",
                                       CommandGroup::kMusic,
                                       "List the generated patterns, or a folder's tracks",
                                       {"harness music list", "harness music list --music ~/edm"}});

}  // namespace
}  // namespace tactus
