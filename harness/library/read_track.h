#pragma once

#include <stop_token>
#include <string>
#include <vector>

#include "harness/library/find_tracks.h"

namespace tactus {

struct TrackReading {
  const LibraryOptions& options;
  bool lists_unused = false;  // rejected tracks and copies too
  bool makes_do = false;      // see ChooseWindow
};

// What one audio file gives an experiment.
struct ReadTrack {
  std::string id = {};
  // The track or its error, or the parts of a long recording.
  std::vector<LibraryEntry> entries = {};
  std::vector<TrackRemark> left_out = {};
  bool is_unlabelled = false;
  bool is_rejected = false;
  bool is_unsteady = false;     // a sample found no window in it
  std::string shown_name = {};  // of an unlabelled file, with a note of what nearly was its labels
  // For finding copies.
  std::string sound = {};
  std::string labels_file = {};
  int copy_rank = 0;
  std::string copy_of = {};
};

// Reads no audio through that will not be played. Throws Interrupted; what is wrong with the files is in the result.
ReadTrack ReadFoundTrack(Catalogue& catalogue, const FoundTrack& found, const TrackReading& how,
                         const std::stop_token& stop);

}  // namespace tactus
