#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "harness/library/folder.h"

namespace tactus {

// Remembers, in a hidden file among the labels, the tracks that the labeller doubted and so left without any, lest
// every run listen to them again. It forgets a track whose file has changed, and all when the labeller has.
class DoubtedTracks {
 public:
  explicit DoubtedTracks(const std::filesystem::path& labels_dir);

  std::optional<double> ConfidenceIn(const AudioFile& audio) const;
  // Throws InputError when the file cannot be written.
  void Add(const AudioFile& audio, double confidence);

 private:
  std::filesystem::path path_;
  std::map<std::string, double> confidences_;
};

}  // namespace tactus
