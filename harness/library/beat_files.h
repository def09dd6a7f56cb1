#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace tactus {

// The files of beat times in two folders, paired by the names of their tracks.
struct BeatFilePairs {
  struct Pair {
    std::string id;
    std::filesystem::path reference;
    std::filesystem::path estimate;
  };

  std::vector<Pair> pairs;  // ordered by id
  std::vector<std::string> without_estimate;
  std::vector<std::string> without_reference;
};

// A track's name is its file's without the ending, as in song.beats.json, Song.txt and song.wav.txt. Subfolders count
// only where a name is taken twice. Throws InputError when a folder cannot be listed or holds no such file.
BeatFilePairs PairBeatFiles(const std::filesystem::path& references, const std::filesystem::path& estimates);

}  // namespace tactus
