#pragma once

#include <set>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "harness/library/catalogue/catalogue.h"
#include "harness/library/library.h"

namespace tactus {

// A file that the options name, and that has not yet been read.
struct FoundTrack {
  AudioFile audio;                        // a generated pattern's path is its id
  std::set<std::string> part_marks = {};  // such as "@12:30", if only some parts of a long recording were named
};

// Refreshes the catalogue, and gives them ordered by id. Throws InputError for an id that is no track's.
std::vector<FoundTrack> FindTracks(Catalogue& catalogue, const LibraryOptions& options, const std::stop_token& stop);

// Refreshes it, and throws InputError if its music folder holds no audio.
void RefreshExpectingAudio(Catalogue& catalogue, const std::stop_token& stop);

// The ids that --patterns names, in any letter case or Unicode form, though their commas split them into pieces.
// Throws InputError, naming `place`, for a piece that is part of none.
std::set<std::string> ResolveTrackIds(const std::vector<std::string>& pieces, const std::vector<std::string>& ids,
                                      std::string_view place);

// The first few, so that a large library does not flood the terminal.
std::string JoinSome(const std::vector<std::string>& pieces, std::string_view separator);
void LogSomeWarnings(const std::vector<std::string>& warnings);

}  // namespace tactus
