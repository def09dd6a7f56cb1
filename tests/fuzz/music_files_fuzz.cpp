// Whatever the bytes, a DJ program's collection gives sound beats or an InputError, and an MP3's frames can be walked.
// sources: harness/library/import/xml_collection.cpp harness/library/import/mixxx_library.cpp
// sources: harness/library/import/collection.cpp harness/library/import/grid.cpp harness/base/names.cpp
// sources: harness/labels/formats/xml.cpp harness/labels/formats/cells.cpp harness/labels/formats/encoding.cpp
// sources: harness/audio/mp3_header.cpp harness/audio/mp3_survey.cpp harness/audio/truncation.cpp
// sources: harness/base/files.cpp harness/base/text.cpp
// packages: libavutil pugixml libutf8proc sqlite3
// libraries: SQLiteCpp

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <sstream>
#include <string>

#include "harness/audio/mp3_survey.h"
#include "harness/audio/truncation.h"
#include "harness/base/errors.h"
#include "harness/library/import/grid.h"

namespace tactus {
namespace {

void Require(bool condition) {
  if (!condition) std::abort();
}

void RequireSoundGrid(const DjTrack& track, DjProgram program) {
  constexpr double kAudioS = 20;
  const Labels labels = LabelsFromGrid(track, program, 0.05, kAudioS);
  Require(std::ranges::is_sorted(labels.beats_s) && labels.beats_s.front() >= 0 && labels.beats_s.back() <= kAudioS);
  Require(!labels.downbeats_s || std::ranges::includes(labels.beats_s, *labels.downbeats_s));
}

void ReadAsCollection(std::string_view bytes) {
  std::istringstream stream{std::string(bytes)};
  const DjCollection collection = ParseXmlCollection(stream, "fuzz");
  for (const DjTrack& track : collection.tracks) RequireSoundGrid(track, collection.program);
}

void ReadAsMixxxBeats(std::string_view bytes) {
  DjTrack track;
  ParseMixxxBeats(bytes.size() % 2 == 0 ? "BeatGrid-2.0" : "BeatMap-1.0", bytes, 1000, track);
  RequireSoundGrid(track, DjProgram::kMixxx);
}

void ReadAsAudio(std::string_view bytes) {
  static const int file = ::memfd_create("fuzz", 0);
  Require(::ftruncate(file, 0) == 0 && ::pwrite(file, bytes.data(), bytes.size(), 0) == std::ssize(bytes));
  const std::string path = "/proc/self/fd/" + std::to_string(file);
  FindContainerEnd(path);
  if (const std::optional<Mp3Start> start = FindMp3Start(path)) Require(SurveyMp3(path, *start).missing_s >= 0);
}

}  // namespace
}  // namespace tactus

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  try {
    if (bytes.starts_with('<')) {
      tactus::ReadAsCollection(bytes);
    } else if (bytes.starts_with('\n')) {
      tactus::ReadAsMixxxBeats(bytes);
    } else {
      tactus::ReadAsAudio(bytes);
    }
  } catch (const tactus::InputError&) {
  }
  return 0;
}
