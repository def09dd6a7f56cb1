#pragma once

#include <span>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "harness/audio/sound_facts.h"
#include "harness/library/catalogue/folder_scan.h"
#include "harness/library/catalogue/memo.h"

namespace tactus {

struct AudioFile {
  std::string id;    // the name without its extension; where that is taken twice, the path within the folder
  std::string path;  // within the music folder
  FileStamp stamp = 0;
};

// A file that cannot be opened as audio has an error, and a hash of its bytes for a sound.
struct KnownSound : SoundFacts {
  std::string error = {};
};

// What reading a file through tells.
struct AudioReading {
  double duration_s = 0;
  std::string file_hash = {};
  std::vector<std::string> warnings = {};
  std::string error = {};
};

// The audio files of a music folder, by id and by place.
class AudioIndex {
 public:
  struct Placed {
    std::string key;  // see PlaceKey
    size_t file = 0;
  };

  AudioIndex() = default;
  explicit AudioIndex(std::vector<ScannedFile> scanned);

  // Ordered by id.
  const std::vector<AudioFile>& files() const { return files_; }
  // Those whose keys begin so, and those with just this key.
  std::span<const Placed> Near(std::string_view key_start) const;
  std::span<const Placed> At(std::string_view key) const;

 private:
  std::vector<AudioFile> files_;
  std::vector<Placed> places_;
};

// Both read the file only if the memo does not know it, and throw only Interrupted.
KnownSound RecallSound(Memo& memo, const std::string& music_dir, const AudioFile& file, const std::stop_token& stop);
AudioReading RecallReading(Memo& memo, const std::string& music_dir, const AudioFile& file,
                           const std::stop_token& stop);

}  // namespace tactus
