#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "harness/library/folder.h"
#include "harness/library/library.h"

namespace tactus {

// A track that has been found but not yet read.
struct FoundTrack {
  AudioFile audio;  // only the id, for a generated pattern
  LabelFiles label_files;
  double start_s = 0;
};

// Those that the options name and that have labels, ordered by id. The others are named in the log.
std::vector<FoundTrack> FindTracks(const LibraryOptions& options);

// The ids that --patterns names, in any letter case or Unicode form, though their commas split them into pieces.
// Throws InputError, naming `place`, for a piece that is part of none.
std::set<std::string> ResolveTrackIds(const std::vector<std::string>& pieces, const std::vector<std::string>& ids,
                                      std::string_view place);

// The first few, so that a large library does not flood the terminal.
std::string JoinSome(const std::vector<std::string>& pieces, std::string_view separator);
void LogSomeWarnings(const std::vector<std::string>& warnings);

}  // namespace tactus
