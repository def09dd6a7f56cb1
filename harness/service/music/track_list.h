#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "harness/service/music/track_state.h"

namespace tactus {

struct TrackQuery {
  std::string search = {};  // words, each of which must be in the path, artist, album or title
  std::optional<TrackState> state = {};
  bool only_labelled = false;  // those that an experiment can name, and then in the order of their ids
  size_t offset = 0;
  std::optional<size_t> limit = {};
};

struct TrackPage {
  struct Item {
    AudioFile audio;
    bool is_read = false;
    std::string copy_of = {};
  };

  size_t total = 0;
  size_t matching = 0;
  std::array<size_t, kTrackStates> counts = {};  // without copies
  size_t copies = 0;
  size_t unchecked = 0;
  std::vector<Item> items = {};  // those that most want a person's attention first, and copies last
};

// The little that sorting, counting and searching need to know of each track. It is not safe for several threads.
class TrackList {
 public:
  // Each keeps what was known of it until it is updated.
  void Replace(std::vector<AudioFile> files);
  void Update(const TrackStanding& standing);
  // Other files that have its sound have its labels too.
  void MarkCopiesStale(const TrackStanding& standing);

  size_t size() const { return rows_.size(); }
  // One that has not been updated since it may have changed.
  std::optional<AudioFile> NextStale();
  std::vector<AudioFile> Unchecked() const;
  std::string CopyOf(const std::string& id);
  TrackPage Page(const TrackQuery& query);

 private:
  struct Row {
    AudioFile audio;
    std::string words = {};
    size_t sound = 0, labels_file = 0;  // hashes; 0 for none
    float confidence = 1;
    uint32_t original = 0;  // the row that experiments use in its place, or itself
    uint8_t copy_rank = 0;
    TrackState state = TrackState::kUnread;
    bool has_labels = false, awaits_check = false, is_stale = true;
  };

  Row* Find(const std::string& id);
  void FindCopies();

  std::vector<Row> rows_;  // by id
  size_t first_stale_ = 0;
  bool knows_copies_ = false;
};

}  // namespace tactus
