#include "harness/library/import/collection_index.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <filesystem>
#include <functional>

#include "harness/base/names.h"
#include "harness/base/text.h"
#include "harness/library/catalogue/folder_scan.h"
#include "harness/library/catalogue/label_names.h"

namespace tactus {
namespace {

// Thousands of entries may share a name. Those in the most similar folders are weighed.
constexpr size_t kMostWeighed = 32;
constexpr size_t kMostSharingAClue = 16;

// Only the letters and digits, without accents, so that "AC/DC" is "AC_DC".
std::string BareWords(std::string_view text, bool with_digits = true) {
  std::string words = SearchKey(text);
  std::erase_if(words,
                [&](unsigned char c) { return c < 0x80 && (with_digits ? std::isalnum(c) : std::isalpha(c)) == 0; });
  return words;
}

// A name that says little of which song it is, or a folder's that says little of which album.
bool IsCommonName(std::string_view name) {
  constexpr auto kCommon = std::to_array<std::string_view>(
      {"", "intro", "outro", "interlude", "skit", "track", "audiotrack", "untitled", "unknown", "bonustrack", "cd",
       "disc", "disk", "music", "contents", "downloads", "unknownalbum", "unknownartist"});
  return std::ranges::count(kCommon, BareWords(name, false)) > 0;
}

enum class Clue { kAgainst = -1, kNone = 0, kFor = 1 };

// One may add to the other, as "feat." and "(Original Mix)" do.
Clue CompareWords(const std::string& a, const std::string& b) {
  if (a.empty() || b.empty()) return Clue::kNone;
  return a.find(b) != std::string::npos || b.find(a) != std::string::npos ? Clue::kFor : Clue::kAgainst;
}

Clue CompareTags(const std::string& a, const std::string& b) {
  if (a.empty() || b.empty()) return Clue::kNone;
  return a == b ? Clue::kFor : CompareWords(BareWords(a), BareWords(b));
}

Clue CompareSizes(const DjTrack& track, uint64_t bytes) {
  if (track.bytes) return *track.bytes == bytes ? Clue::kFor : Clue::kAgainst;
  // It is too coarse to speak for a file, and some versions write the size of the audio alone.
  constexpr double kKilobyte = 1024, kSlack = 0.25;
  const bool is_far = track.kilobytes && std::abs(kKilobyte * *track.kilobytes - bytes) > kKilobyte + kSlack * bytes;
  return is_far ? Clue::kAgainst : Clue::kNone;
}

std::string TagsKey(const std::string& artist, const std::string& title) {
  return artist.empty() || title.empty() ? "" : BareWords(artist) + '/' + BareWords(title);
}

// The parts of a path from the name outwards, and how many of its folders are within the music folder.
struct SeenFile {
  std::vector<std::string> parts;
  size_t own_folders;
  uint64_t bytes;
  const SoundFacts& facts;
};

int WeighFolders(const SeenFile& file, const std::vector<std::string>& theirs) {
  int weight = 0;
  for (size_t i = 1; i < std::min(file.parts.size(), theirs.size()) && file.parts[i] == theirs[i]; ++i)
    weight += IsCommonName(theirs[i]) ? 0 : 2;
  if (weight > 0 || theirs.size() < 2) return weight;
  // A library may have been sorted anew, so other folders count for little.
  bool has_telling_folder = false;
  for (size_t i = 1; i <= file.own_folders; ++i) {
    if (IsCommonName(file.parts[i])) continue;
    if (std::ranges::count(theirs, file.parts[i]) > 0) return 0;
    has_telling_folder = true;
  }
  return has_telling_folder ? -1 : 0;
}

CollectionIndex::Match Weigh(const SeenFile& file, const DjTrack& track) {
  constexpr double kSameLengthS = 1.5;  // two of the programs round to whole seconds
  const SoundFacts& facts = file.facts;
  const std::vector<std::string> theirs = Split(PlaceKey(WithoutExtension(track.location)), '/');
  if (theirs.empty()) return {&track};
  const std::string& name = file.parts[0];
  const bool has_same_name = name == theirs[0];
  const Clue size = CompareSizes(track, file.bytes), artist = CompareTags(facts.artist, track.artist),
             album = CompareTags(facts.album, track.album), title = CompareTags(facts.title, track.title);
  int likeness = -1;
  if (has_same_name) {
    likeness = IsCommonName(name) ? 1 : 2;
  } else if (!IsCommonName(name) && !IsCommonName(theirs[0]) &&
             CompareWords(BareWords(name, false), BareWords(theirs[0], false)) == Clue::kFor &&
             BareWords(name, false) != BareWords(theirs[0], false)) {
    likeness = 0;
  }
  // The songs of one album share their folders.
  const int folders = WeighFolders(file, theirs);
  likeness += has_same_name ? folders : std::min(folders, 0);
  likeness += size == Clue::kFor ? (facts.has_constant_rate ? 1 : 3) : static_cast<int>(size);
  likeness += artist == Clue::kFor && title == Clue::kFor ? 3 : 0;
  likeness += (artist == Clue::kAgainst ? -3 : 0) + (title == Clue::kAgainst ? -2 : 0) + static_cast<int>(album);
  // A program may misjudge the length of an MP3 that does not declare it.
  const bool is_same_file = has_same_name && size == Clue::kFor;
  const bool is_unreadable = facts.duration_s == 0;
  return {&track, likeness,
          is_same_file || is_unreadable ||
              std::abs(track.duration_s.value_or(facts.duration_s) - facts.duration_s) <= kSameLengthS};
}

}  // namespace

CollectionIndex::CollectionIndex(std::span<const DjTrack> tracks, const std::string& music_dir)
    : music_dir_(std::filesystem::absolute(music_dir).lexically_normal()) {
  for (const DjTrack& track : tracks) {
    by_place_.emplace(PlaceKey(WithoutExtension(track.location)), &track);
    if (track.bytes) by_size_.emplace(*track.bytes, &track);
    if (std::string key = TagsKey(track.artist, track.title); !key.empty()) by_tags_.emplace(std::move(key), &track);
  }
}

std::vector<CollectionIndex::Match> CollectionIndex::MatchesFor(const std::string& path, uint64_t bytes,
                                                                const SoundFacts& facts) const {
  const std::string key = PlaceKey(WithoutExtension(PathIn(music_dir_, path))),
                    extension = Lowercase(ExtensionOfPath(path));
  std::vector<const DjTrack*> tracks;
  const auto add = [&](const DjTrack* track) {
    // Another format has another delay, and may be another edit.
    if (std::ranges::count(tracks, track) == 0 && Lowercase(ExtensionOfPath(track->location)) == extension)
      tracks.push_back(track);
  };
  // In the order of the keys, the most similar places lie on either side of the file's own.
  std::string name = key.substr(0, key.find('/') + 1);
  // Where entries have its album's folder too, the other namesakes can win only by size or tags, which find them below.
  const std::string with_folder = key.substr(0, key.find('/', name.size()) + 1);
  const auto in_folder = by_place_.lower_bound(with_folder);
  if (!with_folder.empty() && in_folder != by_place_.end() && in_folder->first.starts_with(with_folder) &&
      !IsCommonName(with_folder.substr(name.size()))) {
    name = with_folder;
  }
  auto before = by_place_.lower_bound(key), after = before;
  for (size_t step = 0; step < kMostWeighed / 2; ++step) {
    if (after != by_place_.end() && after->first.starts_with(name)) add((after++)->second);
    if (before != by_place_.begin() && std::prev(before)->first.starts_with(name)) add((--before)->second);
  }
  // A clue that many entries share is none.
  const auto add_some = [&](const auto& index, const auto& clue) {
    const auto first = index.find(clue);
    auto last = first;
    for (size_t count = 0; last != index.end() && last->first == clue; ++last) {
      if (++count > kMostSharingAClue) return;
    }
    for (auto entry = first; entry != last; ++entry) add(entry->second);
  };
  add_some(by_size_, bytes);
  add_some(by_tags_, TagsKey(facts.artist, facts.title));

  SeenFile file{Split(key, '/'), 0, bytes, facts};
  if (file.parts.empty()) return {};
  file.own_folders = std::min<size_t>(std::ranges::count(path, '/'), file.parts.size() - 1);
  std::vector<Match> matches;
  for (const DjTrack* track : tracks) {
    if (const Match match = Weigh(file, *track); match.likeness > 0) matches.push_back(match);
  }
  std::ranges::sort(matches, {}, [](const Match& match) { return std::pair(-match.likeness, match.track); });
  return matches;
}

}  // namespace tactus
