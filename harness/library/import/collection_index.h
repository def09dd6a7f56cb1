#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "harness/library/folder.h"
#include "harness/library/import/collection.h"

namespace tactus {

// Finds a collection's entries for files that have since moved, to another computer for instance.
class CollectionIndex {
 public:
  // Keeps a view of the tracks.
  explicit CollectionIndex(std::span<const DjTrack> tracks);

  struct Match {
    const DjTrack* track = nullptr;
    size_t likeness = 0;  // higher is better
  };

  // The entries of the same name, or else of the same size and kind, best first.
  std::vector<Match> MatchesFor(const AudioFile& audio) const;

 private:
  std::multimap<std::string, const DjTrack*> by_name_;
  std::multimap<uint64_t, const DjTrack*> by_size_;
};

}  // namespace tactus
