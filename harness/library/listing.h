#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "harness/library/folder.h"

namespace tactus {

// An audio file of a folder, of which nothing has been read.
struct ListedTrack {
  AudioFile audio;
  LabelFiles label_files;  // ReadLabelFiles reads them
  // Labels written here are the ones that will be used: ID.beats.json comes before every other kind of file.
  std::filesystem::path save_path;

  bool has_beats() const { return !label_files.beats.empty(); }
};

// Every track, labelled or not, ordered by id. It opens no audio, and looks into ID.txt and ID.json only to
// tell labels from lyrics. Labels are looked for in
// `labels_dir`, which need not exist yet, or beside the audio when that is empty. Throws InputError.
std::vector<ListedTrack> ListTracks(const std::string& music_dir, const std::string& labels_dir);

}  // namespace tactus
