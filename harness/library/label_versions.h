#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "harness/library/listing.h"

namespace tactus {

// A track's labels with their past. A hidden folder beside them, which no experiment reads, holds each file that an
// edit replaced, and the labeller's draft for a track that it does not trust. Every change is one rename, so a power
// cut leaves the old labels or the new. Failures throw InputError.
class LabelVersions {
 public:
  // The listing must be fresh: list the tracks again after a change.
  explicit LabelVersions(ListedTrack track);

  const ListedTrack& track() const { return track_; }
  const std::filesystem::path& draft_path() const { return draft_path_; }
  // The file that Read reads: the labels, or else the draft, or else an empty path.
  std::filesystem::path CurrentFile() const;
  std::optional<Labels> Read() const;
  // Changes whenever the current file's contents do.
  std::string Revision() const;
  int UndoSteps() const;

  void Save(const Labels& labels, double duration_s) const;
  void SaveDraft(const Labels& labels, double duration_s) const;
  void Undo() const;

 private:
  std::filesystem::path StepPath(int step) const;

  ListedTrack track_;
  std::filesystem::path draft_path_;
};

}  // namespace tactus
