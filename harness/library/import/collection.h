#pragma once

#include <cstdint>
#include <filesystem>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tactus {

inline constexpr size_t kLargestCollectionBytes = 256 << 20;
inline constexpr size_t kMostCollectionTracks = 200000;
inline constexpr size_t kMostGridBeats = 200000;

enum class DjProgram { kRekordbox, kTraktor, kMixxx };

// A beat, from which a tempo holds until the next marker.
struct GridMarker {
  double time_s = 0;
  double bpm = 0;
  int beat_in_bar = 0;  // 1 is the downbeat, 0 unknown
  int beats_per_bar = 4;

  bool operator==(const GridMarker&) const = default;
};

// Times are on the program's own clock: see offsets.h.
struct DjTrack {
  std::string location;  // on the DJ's computer, with '/' between folders
  std::optional<double> duration_s = {};
  std::optional<uint64_t> bytes = {};
  std::vector<GridMarker> markers = {};
  std::vector<double> beats_s = {};        // in place of markers, where every beat is kept
  std::string problem = {};                // why its grid cannot be read; one bad track does not spoil a collection
  std::optional<uint64_t> kilobytes = {};  // in place of bytes, where the size is rounded
  std::string artist = {};
  std::string album = {};
  std::string title = {};
};

struct DjCollection {
  DjProgram program = DjProgram::kRekordbox;
  std::vector<DjTrack> tracks;
};

std::string_view NameOf(DjProgram program);

// Tells the three kinds apart by content. It and the readers below throw InputError, naming the file.
DjCollection ReadCollection(const std::filesystem::path& path);

// Rekordbox's exported XML, or Traktor's NML.
// The file is parsed a piece at a time, so its size costs no memory.
DjCollection ParseXmlCollection(std::istream& bytes, std::string_view source);

// mixxxdb.sqlite, which is only read.
DjCollection ReadMixxxLibrary(const std::filesystem::path& path);

// The `beats` of one row of it. A fault is left in the track's `problem`.
void ParseMixxxBeats(std::string_view version, std::string_view blob, double sample_rate_hz, DjTrack& track);

}  // namespace tactus
