#include "harness/library/find_tracks.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "harness/base/errors.h"
#include "harness/base/log.h"
#include "harness/base/names.h"
#include "harness/base/text.h"
#include "harness/library/patterns/built_in.h"

namespace tactus {
namespace {

constexpr size_t kMostNamed = 20;

// The command line splits a list at commas and trims the pieces, and does the same to an id that has commas.
std::string WithoutSpacesAtCommas(std::string_view id) { return Join(Split(id, ','), ","); }

void KeepChosen(std::vector<AudioFile>& files, const LibraryOptions& options) {
  if (options.track_ids.empty()) return;
  std::vector<std::string> ids;
  ids.reserve(files.size());
  for (const AudioFile& file : files) ids.push_back(file.id);
  const std::set<std::string> chosen =
      ResolveTrackIds(options.track_ids, ids, options.music_dir.empty() ? "the generated patterns" : options.music_dir);
  std::erase_if(files, [&](const AudioFile& file) { return !chosen.contains(file.id); });
}

std::string PassedOverText(const LabelFiles& files) {
  std::vector<std::string> names;
  names.reserve(files.passed_over.size());
  for (const std::filesystem::path& path : files.passed_over)
    names.push_back(Printable(NameAsUtf8(path.filename().string())));
  return names.empty()
             ? ""
             : fmt::format(" (passed over {}: not a name or kind of beat file that is read)", Join(names, ", "));
}

}  // namespace

std::set<std::string> ResolveTrackIds(const std::vector<std::string>& pieces, const std::vector<std::string>& ids,
                                      std::string_view place) {
  constexpr size_t kMostPiecesOfAnId = 16;
  std::multimap<std::string, std::string> ids_by_key;
  for (const std::string& id : ids) ids_by_key.emplace(NameKey(WithoutSpacesAtCommas(id)), id);
  // For each number of pieces, the id that the last of them make and where it begins, if all before it make ids too.
  std::map<size_t, std::pair<size_t, std::string>> ending_at = {{0, {}}};
  for (size_t end = 1; end <= pieces.size(); ++end) {
    for (size_t count = 1; count <= std::min(end, kMostPiecesOfAnId) && !ending_at.contains(end); ++count) {
      if (!ending_at.contains(end - count)) continue;
      const std::string wanted = Join(std::span(pieces).subspan(end - count, count), ",");
      const auto [first, last] = ids_by_key.equal_range(NameKey(WithoutSpacesAtCommas(wanted)));
      const auto exact = std::find_if(first, last, [&](const auto& entry) { return entry.second == wanted; });
      if (first != last) ending_at[end] = {end - count, (exact != last ? exact : first)->second};
    }
  }
  if (const size_t matched = ending_at.rbegin()->first; matched < pieces.size()) {
    throw InputError(fmt::format("no track '{}' in {}.{} 'harness music list' shows the ids.",
                                 Printable(pieces[matched]), place, DidYouMean(pieces[matched], ids)));
  }
  std::set<std::string> chosen;
  for (size_t end = pieces.size(); end > 0; end = ending_at[end].first) chosen.insert(ending_at[end].second);
  return chosen;
}

std::string JoinSome(const std::vector<std::string>& pieces, std::string_view separator) {
  if (pieces.size() <= kMostNamed) return Join(pieces, separator);
  return fmt::format("{}{}and {} more", Join(std::span(pieces).first(kMostNamed), separator), separator,
                     pieces.size() - kMostNamed);
}

void LogSomeWarnings(const std::vector<std::string>& warnings) {
  for (size_t i = 0; i < std::min(warnings.size(), kMostNamed); ++i) LogWarning(Printable(warnings[i]));
  if (warnings.size() > kMostNamed) LogWarning(fmt::format("and {} more like these", warnings.size() - kMostNamed));
}

std::vector<FoundTrack> FindTracks(const LibraryOptions& options) {
  std::optional<MusicFolder> music;
  std::optional<MusicFolder> labels;
  if (!options.music_dir.empty()) music.emplace(options.music_dir);
  if (!options.labels_dir.empty()) labels.emplace(options.labels_dir);
  std::vector<AudioFile> files;
  if (music) {
    files = music->AudioFiles();
  } else {
    for (const std::string& id : BuiltInPatternIds()) files.push_back({id, {}, id});
  }
  if (files.empty()) throw InputError(fmt::format("{}: holds no MP3, WAV, FLAC, Ogg or M4A file", options.music_dir));
  KeepChosen(files, options);

  std::vector<FoundTrack> found;
  std::vector<std::string> unlabelled, warnings;
  for (const AudioFile& file : files) {
    FoundTrack track{file, {}, options.start_s.value_or(0)};
    if (music && !options.start_s) track.start_s = music->SeekOffset(file).value_or(0);
    if (labels || music) track.label_files = labels ? labels->LabelsFor(file) : music->LabelsAt(file.relative_path);
    if ((labels || music) && track.label_files.empty()) {
      const std::string name = Printable(NameAsUtf8(file.relative_path.string()));
      unlabelled.push_back(name + PassedOverText(track.label_files));
      warnings.push_back(fmt::format("skipping {}: it has no labels{}", name, PassedOverText(track.label_files)));
    } else {
      found.push_back(std::move(track));
    }
  }
  if (found.empty() || (!unlabelled.empty() && !options.track_ids.empty())) {
    const std::string advice =
        music ? fmt::format("\n'harness music label --music {}' makes some.", ShellWord(options.music_dir)) : "";
    throw InputError(fmt::format("{}: no labels (ID.beats.json, .beats, .txt, .csv, .lab or .jams) for {}{}",
                                 labels ? options.labels_dir : options.music_dir, JoinSome(unlabelled, ", "), advice));
  }
  LogSomeWarnings(warnings);
  return found;
}

}  // namespace tactus
