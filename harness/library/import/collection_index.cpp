#include "harness/library/import/collection_index.h"

#include <algorithm>
#include <functional>

#include "harness/base/names.h"
#include "harness/base/text.h"

namespace tactus {
namespace {

std::vector<std::string> PartsFromTheEnd(std::string_view path) {
  std::vector<std::string> parts = Split(NameKey(path), '/');
  std::ranges::reverse(parts);
  return parts;
}

}  // namespace

CollectionIndex::CollectionIndex(std::span<const DjTrack> tracks) {
  for (const DjTrack& track : tracks) {
    if (const std::vector<std::string> parts = PartsFromTheEnd(track.location); !parts.empty())
      by_name_.emplace(parts[0], &track);
    if (track.bytes) by_size_.emplace(*track.bytes, &track);
  }
}

std::vector<CollectionIndex::Match> CollectionIndex::MatchesFor(const AudioFile& audio) const {
  std::error_code error;
  const uint64_t bytes = std::filesystem::file_size(audio.path, error);
  const std::vector<std::string> parts =
      PartsFromTheEnd(std::filesystem::absolute(audio.path).lexically_normal().string());
  std::vector<Match> matches;
  for (auto [entry, last] = by_name_.equal_range(parts.at(0)); entry != last; ++entry) {
    const std::vector<std::string> theirs = PartsFromTheEnd(entry->second->location);
    const size_t shared = std::ranges::mismatch(parts, theirs).in1 - parts.begin();
    // The size only breaks ties, since editing a tag changes it.
    matches.push_back({entry->second, 2 * shared + (entry->second->bytes == bytes ? 1 : 0)});
  }
  // Uncompressed loops of one length all have one size.
  const std::string extension = Lowercase(audio.path.extension().string());
  if (matches.empty() && !extension.starts_with(".wav") && !extension.starts_with(".aif") && extension != ".au") {
    for (auto [entry, last] = by_size_.equal_range(bytes); entry != last; ++entry) {
      if (Lowercase(entry->second->location).ends_with(extension)) matches.push_back({entry->second, 1});
    }
  }
  std::ranges::stable_sort(matches, std::greater(), &Match::likeness);
  return matches;
}

}  // namespace tactus
