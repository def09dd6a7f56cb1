#include "harness/library/audio_files.h"

#include "harness/library/catalogue/folder_scan.h"

namespace tactus {

std::vector<std::filesystem::path> ListAudioFiles(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> paths;
  for (const ScannedFile& file : ScanFolder(folder).audio) paths.push_back(folder / file.path);
  return paths;
}

}  // namespace tactus
