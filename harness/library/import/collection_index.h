#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "harness/audio/sound_facts.h"
#include "harness/library/import/collection.h"

namespace tactus {

// Finds a collection's entries for files that have since moved, to another computer for instance. It weighs every clue
// for and against: the name, the folders, the size and the tags. docs/guides/music.md has the weights.
class CollectionIndex {
 public:
  // Keeps a view of the tracks.
  CollectionIndex(std::span<const DjTrack> tracks, const std::string& music_dir);

  struct Match {
    const DjTrack* track = nullptr;
    int likeness = 0;  // 1 or more; higher is better
    bool has_same_length = true;
  };

  // Best first. `path` is within the music folder.
  std::vector<Match> MatchesFor(const std::string& path, uint64_t bytes, const SoundFacts& facts) const;

 private:
  std::string music_dir_;
  std::multimap<std::string, const DjTrack*> by_place_;  // see PlaceKey
  std::unordered_multimap<uint64_t, const DjTrack*> by_size_;
  std::unordered_multimap<std::string, const DjTrack*> by_tags_;
};

}  // namespace tactus
