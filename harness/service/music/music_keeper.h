#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "harness/library/library.h"
#include "harness/service/music/track_list.h"

namespace tactus {

class Mender;

struct LabellingQueueState {
  size_t done = 0;
  size_t total = 0;   // both count from the latest start
  std::string track;  // the one in hand; empty when idle
};

// The daemon's catalogue, for the Music page. One thread, which yields to everything else, reads new tracks, labels
// them on request and checks those that have been asked about. Any thread may call. A track that is not there throws
// HttpError, and whatever takes a stop token throws Interrupted.
class MusicKeeper {
 public:
  explicit MusicKeeper(const LibraryOptions& library);

  Catalogue& catalogue() { return catalogue_; }

  // Without a limit it waits until every track has been read. Otherwise it waits a few seconds at most.
  TrackPage List(const TrackQuery& query, const std::stop_token& stop);
  TrackStanding StandingOf(const TrackPage::Item& item, const std::stop_token& stop);
  // Whether the list is about to change by itself.
  bool is_busy();

  // As it is on the disk now.
  TrackStanding Find(const std::string& id, const std::stop_token& stop);
  TrackStanding FindBySound(const std::string& sound, const std::string& likely_path, const std::stop_token& stop);
  std::vector<AudioFile> FilesWith(const std::string& sound, const std::stop_token& stop);

  // Runs `change` alone, on the track as it is then, and gives what it has become.
  TrackStanding Change(const AudioFile& audio, const std::function<void(Mender&)>& change, const std::stop_token& stop);

  // Queues these tracks, or all for none, but only those without labels or a draft.
  void Label(const std::vector<std::string>& ids, const std::stop_token& stop);
  void CancelLabelling();
  LabellingQueueState labelling() const;

 private:
  bool Refresh(const std::stop_token& stop);
  bool RefreshIfQuick(const std::stop_token& stop);
  bool ReadNextStale(const std::stop_token& stop);
  TrackStanding ReadAfresh(const AudioFile& audio, const std::stop_token& stop);
  TrackStanding Open(const AudioFile& audio, const std::stop_token& stop);
  void Work(const std::stop_token& stop);
  void LabelNext(const std::stop_token& stop);
  void CheckNext(const std::stop_token& stop);

  Catalogue catalogue_;
  std::mutex changing_;    // held while a person's edit is written
  std::mutex refreshing_;  // both are taken before mutex_
  mutable std::mutex mutex_;
  std::condition_variable_any work_waits_;
  TrackList list_;
  std::optional<double> refreshed_at_s_;
  bool wants_refresh_ = false;
  std::deque<AudioFile> to_check_;
  std::deque<AudioFile> to_label_;
  LabellingQueueState labelling_;
  std::stop_source labelling_stop_;
  std::jthread worker_;
};

}  // namespace tactus
