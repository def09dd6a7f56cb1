#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "harness/library/catalogue/label_index.h"

namespace tactus {

// Which label files count for a track, and why others do not. Paths are within the labels folder; empty for none.
struct LabelChoice {
  std::string beats, onsets, onset_edits;
  std::string draft;                    // the labeller's, when there are no beats; no experiment uses it
  std::string review;                   // a verdict that is kept apart from the labels
  std::optional<LabelReview> verdict;   // that verdict, which comes before any in the labels
  std::vector<std::string> overridden;  // hold beats for this track too
  // With the track's name, but not for it, or not for it alone. Then `refusal` says so.
  std::string refused, refusal;
  std::vector<std::string> unread;  // with the track's name, and of no kind that is read
  std::string error;

  // Formats of one song have this in common, even when one of them has been mended.
  const std::string& original() const { return overridden.empty() ? beats : overridden.back(); }
  bool has_labels() const { return !beats.empty() || !onsets.empty(); }
};

// The rules by which label files go to tracks. docs/guides/music.md states them for users.
class LabelChooser {
 public:
  struct Library {
    const AudioIndex& audio;
    const LabelIndex& labels;
    bool labels_lie_beside_audio;
    std::function<KnownSound(const AudioFile&)> sound_of;
    std::function<std::vector<AudioFile>(const std::string& sound)> files_with;
  };

  // The file need not be in the index, nor exist any more.
  LabelChooser(const Library& library, const AudioFile& audio);

  // Whether any label file has its name, and a place that is nearer to no other audio.
  bool is_named() const { return !named_.empty(); }
  // Without the sound, for a file that is not named.
  LabelChoice ChooseNothing() const;
  // `by_name` is false when the name has since gone to other audio. Files that are now seen to be this sound's, and are
  // not yet tied to it, are added to `untied`.
  LabelChoice Choose(const KnownSound& sound, bool by_name, std::vector<const LabelFile*>& untied) const;

 private:
  struct Named {
    const LabelFile* file;
    size_t shared;  // the length of what its key shares with the audio's; more than all of it for the same place
  };

  void FindNamed();
  std::string WhyNotFor(const KnownSound& sound, const Named& named) const;
  std::string WhyTieForbids(const KnownSound& sound, const LabelFile& file) const;
  std::string WhyNameIsNotEnough(const KnownSound& sound, const Named& named) const;
  void ChooseBeats(std::vector<Named> files, LabelChoice& choice) const;

  const Library& library_;
  const AudioFile& audio_;
  std::string key_;
  std::vector<Named> named_;  // the nearest first
};

}  // namespace tactus
