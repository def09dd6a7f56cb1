#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "harness/labels/track.h"

namespace tactus {

struct AudioFile {
  std::string id;  // the name without its extension; where that is taken twice, the path within the folder
  std::filesystem::path path;
  std::filesystem::path relative_path;
};

// A track's label files; an empty path where there is none.
struct LabelFiles {
  std::filesystem::path beats, onsets, onset_edits;
  std::filesystem::path stem;                      // what their names begin with
  std::vector<std::filesystem::path> passed_over;  // with such names, but not of a kind that is read

  bool empty() const { return beats.empty() && onsets.empty(); }
  const std::filesystem::path& any() const { return beats.empty() ? onsets : beats; }
};

// See ParseLabels for `warnings`.
Labels ReadLabelFiles(const LabelFiles& files, std::vector<std::string>* warnings = nullptr);

// The files of a folder, looked up in any letter case and Unicode form. Hidden files are left out, and links are
// followed once.
class MusicFolder {
 public:
  enum class Depth { kTopOnly, kSubfolders };

  // Throws InputError when `root` cannot be listed or is past the limits.
  explicit MusicFolder(const std::filesystem::path& root, Depth depth = Depth::kSubfolders);

  // Ordered by id.
  std::vector<AudioFile> AudioFiles() const;

  // The labels of the audio at `relative_path`, in the same place in this folder.
  LabelFiles LabelsAt(const std::filesystem::path& relative_path) const;
  // For a folder that holds only labels, which may be laid out unlike the music: also by the track's id alone.
  LabelFiles LabelsFor(const AudioFile& audio) const;

  // From the track_manifest.json beside the audio or in a folder above it.
  std::optional<double> SeekOffset(const AudioFile& audio);

 private:
  std::filesystem::path Find(const std::string& relative_path) const;
  LabelFiles LabelsNamed(const std::string& stem) const;
  LabelFiles LabelsAnywhere(const std::string& id) const;
  bool BelongsToOtherAudio(const std::string& key, size_t shared_size) const;

  std::filesystem::path root_;
  std::multimap<std::string, std::string> files_;  // paths within the folder, by their NameKey
  std::multimap<std::string, std::string> names_;  // those in subfolders, by that of their name alone
  std::map<std::filesystem::path, std::map<std::string, double>> manifests_;
};

}  // namespace tactus
