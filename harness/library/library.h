#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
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

// The chosen tracks, ordered by id, with the labels that the catalogue gives them. Every one has been read through, so
// a bad file throws InputError here and not in the middle of an experiment. Copies are one track, and a long recording
// is one for each of its parts. What is left out is named in the log and in the remarks.
std::vector<Track> LoadLibrary(const LibraryOptions& options, const std::stop_token& stop = {},
                               std::vector<TrackRemark>* remarks = nullptr);

// How many tracks the folder could give at most, whatever the options choose. It decodes nothing, so it counts a long
// recording by its length.
size_t CountUsableTracks(const LibraryOptions& options, const std::stop_token& stop = {});

// A track, or why it could not be read. Then only its id is filled in.
struct LibraryEntry {
  Track track;
  std::string error;
  std::vector<std::string> warnings;  // of what was read all the same; each names its file
  std::string labels_file = {};       // the one that counts
  std::vector<std::string> overridden_files = {};
  std::string copy_of = {};  // the id under which experiments use this track, if that is another
};

// What a survey found and does not list.
struct LibraryGaps {
  std::vector<TrackRemark> left_out;
  std::map<std::string, size_t> passed_over;  // see PassedOver
};

// As LoadLibrary, except that one bad file does not hide the others, and copies and rejected tracks are kept.
std::vector<LibraryEntry> SurveyLibrary(const LibraryOptions& options, const std::stop_token& stop = {},
                                        LibraryGaps* gaps = nullptr);
// Logs the warnings. Throws one InputError that names the bad files, unless the options skip them and some are good.
void RequireReadable(const std::vector<LibraryEntry>& entries, const LibraryOptions& options);

}  // namespace tactus
