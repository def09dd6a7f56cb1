#pragma once

#include <stop_token>
#include <string>
#include <vector>

#include "harness/library/library.h"

namespace tactus {

// What has become of a track since an experiment stored it.
struct FollowedTrack {
  enum class Audio { kPresent, kGone, kReplaced };

  Track track;  // with the place and the labels that its sound has now, or else with the stored ones
  Audio audio = Audio::kPresent;
  bool has_labels = false;     // of its own, now
  bool is_relabelled = false;  // their times differ from the stored ones
  std::string error = {};      // why they cannot be read
};

// Finds stored tracks in the library by their sound, whatever they are called now. Those stored with database format 4
// or earlier have only a hash of the whole file, and are found by that. The folders need not exist.
std::vector<FollowedTrack> FollowTracks(const std::vector<Track>& stored, const LibraryOptions& library,
                                        const std::stop_token& stop = {});

// Points the tracks at the files that have their sound now, for playing them again. Throws InputError for one that has
// none, unless it has been rejected.
void FindAudioAgain(std::vector<Track>& tracks, const LibraryOptions& library, const std::stop_token& stop = {});

// Brings the tracks' labels up to date, for scoring sound that has already been heard, and says what a report should.
// A track that has since been rejected stays, and is remarked as skipped. Throws InputError for labels that cannot be
// read, and if `must_find_all` for a track without any.
struct Relabelling {
  std::vector<std::string> changed;  // ids
  std::vector<TrackRemark> remarks;
  bool changes_scores = false;

  // The experiment's earlier remarks, without those that no longer hold, and then these.
  std::vector<TrackRemark> After(std::vector<TrackRemark> earlier, const std::vector<Track>& tracks) const;
};
Relabelling RelabelTracks(std::vector<Track>& tracks, const LibraryOptions& library, bool must_find_all,
                          const std::stop_token& stop = {});

}  // namespace tactus
