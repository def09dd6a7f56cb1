#include "harness/library/listing.h"

#include <optional>

#include "harness/base/names.h"

namespace tactus {
namespace {

std::filesystem::path SavePath(const ListedTrack& track, const std::string& labels_dir) {
  constexpr const char* kSuffix = ".beats.json";
  const LabelFiles& files = track.label_files;
  if (files.beats.string().ends_with(kSuffix)) return files.beats;
  if (!files.empty()) return files.stem.string() + kSuffix;
  if (!labels_dir.empty()) return std::filesystem::path(labels_dir) / (track.audio.id + kSuffix);
  std::filesystem::path path = track.audio.path;
  const bool shares_its_stem = track.audio.id == NameAsUtf8(track.audio.relative_path.string());
  return (shares_its_stem ? path : path.replace_extension()).string() + kSuffix;
}

}  // namespace

std::vector<ListedTrack> ListTracks(const std::string& music_dir, const std::string& labels_dir) {
  const MusicFolder music(music_dir);
  std::optional<MusicFolder> labels;
  if (std::error_code error; std::filesystem::exists(labels_dir, error)) labels.emplace(labels_dir);
  std::vector<ListedTrack> tracks;
  for (const AudioFile& audio : music.AudioFiles()) {
    ListedTrack& track = tracks.emplace_back();
    track.audio = audio;
    if (labels) track.label_files = labels->LabelsFor(audio);
    if (labels_dir.empty()) track.label_files = music.LabelsAt(audio.relative_path);
    track.save_path = SavePath(track, labels_dir);
  }
  return tracks;
}

}  // namespace tactus
