#include "harness/library/audio_files.h"

#include "harness/library/folder.h"

namespace tactus {

std::vector<std::filesystem::path> ListAudioFiles(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> paths;
  for (const AudioFile& file : MusicFolder(folder).AudioFiles()) paths.push_back(file.path);
  return paths;
}

}  // namespace tactus
