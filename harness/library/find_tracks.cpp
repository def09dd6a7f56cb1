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
constexpr size_t kMostPiecesOfAnId = 16;

// The command line splits a list at commas and trims the pieces, and does the same to an id that has commas.
std::string WithoutSpacesAtCommas(std::string_view id) { return Join(Split(id, ','), ","); }

// What follows the id of a recording in that of a part; empty for any other id.
std::string PartMarkOf(const std::string& id) {
  const size_t at = id.rfind('@');
  const bool is_mark = at != std::string::npos && id.find(':', at) != std::string::npos &&
                       id.find_first_not_of("0123456789:", at + 1) == std::string::npos;
  return is_mark ? id.substr(at) : "";
}

// The ids that a run of pieces could be, though no track has it today: a part's, or one that a track had.
std::map<std::string, FoundTrack> OtherIds(Catalogue& catalogue, const std::vector<std::string>& pieces,
                                           const std::stop_token& stop) {
  std::map<std::string, FoundTrack> others;
  for (size_t first = 0; first < pieces.size(); ++first) {
    for (size_t count = 1; count <= std::min(kMostPiecesOfAnId, pieces.size() - first); ++count) {
      for (const std::string_view comma : {", ", ","}) {
        const std::string id = Join(std::span(pieces).subspan(first, count), comma), mark = PartMarkOf(id);
        const std::vector<AudioFile> files = catalogue.Named(id.substr(0, id.size() - mark.size()), stop);
        if (files.size() > 1) {
          throw InputError(fmt::format("'{}' could be the track '{}' or '{}'; give one of those", Printable(id),
                                       Printable(files[0].id), Printable(files[1].id)));
        }
        if (!files.empty())
          others.emplace(id, FoundTrack{files[0], mark.empty() ? std::set<std::string>() : std::set{mark}});
      }
    }
  }
  return others;
}

std::vector<FoundTrack> KeepChosen(Catalogue& catalogue, const std::vector<AudioFile>& files,
                                   const LibraryOptions& options, const std::stop_token& stop) {
  const std::string place = options.music_dir.empty() ? "the generated patterns" : options.music_dir;
  std::vector<std::string> ids;
  ids.reserve(files.size());
  for (const AudioFile& file : files) ids.push_back(file.id);
  std::map<std::string, FoundTrack> others;
  std::set<std::string> chosen;
  try {
    chosen = ResolveTrackIds(options.track_ids, ids, place);
  } catch (const InputError&) {
    others = OtherIds(catalogue, options.track_ids, stop);
    for (const auto& [id, track] : others) ids.push_back(id);
    chosen = ResolveTrackIds(options.track_ids, ids, place);
  }
  std::map<std::string, FoundTrack> by_id;
  for (const std::string& id : chosen) {
    const auto file = std::ranges::lower_bound(files, id, {}, &AudioFile::id);
    const FoundTrack track = file != files.end() && file->id == id ? FoundTrack{*file} : others.at(id);
    std::set<std::string>& marks = by_id.emplace(track.audio.id, track).first->second.part_marks;
    if (marks.empty() || track.part_marks.empty()) {
      marks.clear();
    } else {
      marks.insert(track.part_marks.begin(), track.part_marks.end());
    }
  }
  std::vector<FoundTrack> found;
  found.reserve(by_id.size());
  for (auto& [id, track] : by_id) found.push_back(std::move(track));
  return found;
}

}  // namespace

std::set<std::string> ResolveTrackIds(const std::vector<std::string>& pieces, const std::vector<std::string>& ids,
                                      std::string_view place) {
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

void RefreshExpectingAudio(Catalogue& catalogue, const std::stop_token& stop) {
  catalogue.Refresh(stop);
  if (catalogue.size() > 0) return;
  const std::string others = PassedOverText(catalogue.passed_over());
  throw InputError(fmt::format("{}: holds no MP3, WAV, FLAC, Ogg or M4A file, and no audio files of another kind{}",
                               catalogue.music_dir(), others.empty() ? "" : fmt::format(" (passed over: {})", others)));
}

std::vector<FoundTrack> FindTracks(Catalogue& catalogue, const LibraryOptions& options, const std::stop_token& stop) {
  if (!options.labels_dir.empty() && !StatusOfFile(options.labels_dir).value_or(FileStatus()).is_folder)
    throw InputError(fmt::format("{}: cannot list the folder: there is no such folder", options.labels_dir));
  std::vector<AudioFile> files;
  if (options.music_dir.empty()) {
    catalogue.Refresh(stop);
    for (const std::string& id : BuiltInPatternIds()) files.push_back({id, id});
  } else {
    RefreshExpectingAudio(catalogue, stop);
    files = catalogue.Files();
  }
  if (!options.track_ids.empty()) return KeepChosen(catalogue, files, options, stop);
  std::vector<FoundTrack> found;
  found.reserve(files.size());
  for (AudioFile& file : files) found.push_back({std::move(file)});
  return found;
}

}  // namespace tactus
