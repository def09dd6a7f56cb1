#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <map>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "harness/library/library.h"
#include "harness/service/music/track_state.h"

namespace tactus {

struct LabellingQueueState {
  size_t done = 0;
  size_t total = 0;   // both count from the latest start
  std::string track;  // the one in hand; empty when idle
};

// The daemon's library, for the Music page. One thread, which yields to everything else, labels tracks on request and
// checks those that have been asked about. Any thread may call; a track that is not there throws HttpError.
class MusicKeeper {
 public:
  explicit MusicKeeper(LibraryOptions library);

  // Those that most want a person's attention come first.
  std::vector<TrackStanding> Survey();
  LabelVersions Find(const std::string& id) const;
  // With its duration, unless it has an error.
  TrackStanding StandingOf(const LabelVersions& versions, const std::stop_token& stop);

  // Runs `change` alone, if the labels are still at `revision` and lie inside the library.
  void Change(const std::string& id, const std::string& revision,
              const std::function<void(const LabelVersions&)>& change);

  // Queues these tracks, or all for none, but only those without labels or a draft.
  void Label(const std::vector<std::string>& ids);
  void CancelLabelling();
  LabellingQueueState labelling() const;

 private:
  std::vector<ListedTrack> List() const;
  void RequireInsideLibrary(const LabelVersions& versions) const;
  TrackStanding& Refresh(const LabelVersions& versions);
  void Work(const std::stop_token& stop);
  void LabelNext(std::unique_lock<std::mutex>& lock, const std::stop_token& stop);
  void CheckNext(std::unique_lock<std::mutex>& lock, const std::stop_token& stop);

  const LibraryOptions library_;
  std::mutex changing_;  // held while a file is written; taken before mutex_
  mutable std::mutex mutex_;
  std::condition_variable_any work_waits_;
  std::map<std::string, TrackStanding> standings_;
  std::deque<LabelVersions> to_check_;
  std::deque<LabelVersions> to_label_;
  LabellingQueueState labelling_;
  std::stop_source labelling_stop_;
  std::jthread worker_;
};

}  // namespace tactus
