#pragma once

#include <cstdint>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "harness/labels/track.h"

namespace tactus {

struct LibraryOptions {
  std::string music_dir;               // empty for the generated patterns
  std::string labels_dir;              // empty when labels lie beside the audio
  std::vector<std::string> track_ids;  // empty for all
  std::optional<double> start_s;       // else the manifest's seek offset, else 0
  std::optional<double> duration_s;    // else to the end
  std::optional<int> sample;           // this many tracks, and a well-labelled window of each; skips bad ones
  uint64_t seed = 1;                   // of the sample
  bool skip_bad = false;
};

// What a report should say of a track: why it was left out, or a warning about its files.
struct TrackRemark {
  std::string id;
  std::string text;
  bool skipped = false;
};

// The chosen tracks, ordered by id. Every one has been read through, so a bad file throws InputError here and not
// in the middle of an experiment. Audio without labels, or with rejected ones, is named in the log and skipped.
std::vector<Track> LoadLibrary(const LibraryOptions& options, const std::stop_token& stop = {},
                               std::vector<TrackRemark>* remarks = nullptr);

// A track, or why it could not be read. Then only its id is filled in.
struct LibraryEntry {
  Track track;
  std::string error;
  std::vector<std::string> warnings;  // of what was read all the same; each names its file
};

// As LoadLibrary, except that one bad file does not hide the others, and rejected tracks are kept.
std::vector<LibraryEntry> SurveyLibrary(const LibraryOptions& options, const std::stop_token& stop = {});
// Logs the warnings. Throws one InputError that names the bad files, unless the options skip them and some are good.
void RequireReadable(const std::vector<LibraryEntry>& entries, const LibraryOptions& options);

// The labels that a track has now, in `labels_dir` or else where LoadLibrary finds them; empty when there are none.
// Only the track's id, length and audio path are used, and its audio need not exist. See HashLabels for their hash.
std::optional<Labels> FindLabels(const Track& track, const std::string& labels_dir);

}  // namespace tactus
