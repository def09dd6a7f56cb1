#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "harness/labels/sound_mark.h"
#include "harness/labels/track.h"
#include "harness/library/catalogue/audio_index.h"
#include "harness/library/catalogue/label_names.h"

namespace tactus {

// A tie that is kept in a list beside the labels, for a file that does not name its sound itself.
struct ListedTie {
  std::string file;  // within the labels folder
  SoundMark mark;
  std::string contents;  // see LabelSummary; as they were when it was tied
};

struct LabelFile {
  std::string path;  // within the labels folder
  FileStamp stamp = 0;
  LabelKind kind = LabelKind::kOther;
  size_t rank = 0;                   // see LabelSuffix
  std::string key = {};              // the place of the track that its name is that of: see PlaceKey
  std::string audio_extension = {};  // if its name has one, as in song.wav.jams
  LabelFileHead head = {};           // its mark may be from the list of ties
  std::string tied_contents = {};    // if so

  bool is_tied() const { return !head.mark.sound.empty(); }
  bool names_its_sound() const { return is_tied() && tied_contents.empty(); }
  bool is_by_tactus() const { return names_its_sound() || head.duration_s; }
};

// What a label file holds, in brief.
struct LabelSummary {
  std::string contents = {};  // a hash of its bytes
  bool is_something_else = false;
  std::string error = {};
  LabelOrigin origin = {};
  size_t beats = 0;
  double bpm = 0;
  // It has a verdict and no labels, as release 1.0.0 wrote for a track whose labels it could not read.
  bool is_bare_verdict = false;
};

// The files of a labels folder, by place and by the sound that they are tied to. Only its const members may be called
// from several threads at once.
class LabelIndex {
 public:
  LabelIndex(std::string folder, Memo& memo);

  // Both say whether anything changed. The audio settles names that can be split in two ways.
  bool Update(const std::vector<ScannedFile>& scanned, const AudioIndex& audio, const std::stop_token& stop);
  bool Notice(const std::string& path, const AudioIndex& audio);
  // Also adds them to the folder's list, if that can be written.
  void Tie(const std::vector<ListedTie>& ties);

  const std::map<std::string, LabelFile>& files() const { return files_; }
  std::vector<const LabelFile*> Near(std::string_view key_start) const;
  std::vector<const LabelFile*> At(std::string_view key) const;
  std::vector<const LabelFile*> TiedTo(const std::string& sound) const;
  LabelSummary Summarise(const LabelFile& file) const;
  int64_t ModifiedNs(const LabelFile& file) const;

 private:
  void Add(const ScannedFile& scanned, const AudioIndex& audio);
  void Remove(const std::string& path);
  void ReadTies(const std::string& path);
  void Apply(const ListedTie& tie);
  LabelFileHead HeadOf(const ScannedFile& scanned) const;

  std::string folder_;
  std::string memo_prefix_;
  Memo& memo_;
  std::map<std::string, LabelFile> files_;
  bool is_half_updated_ = false;  // an update that was interrupted has changed something
  // The keys are views of the files'.
  std::multimap<std::string_view, const LabelFile*> by_place_;
  std::unordered_multimap<std::string_view, const LabelFile*> by_sound_;
};

}  // namespace tactus
