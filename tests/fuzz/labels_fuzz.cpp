// Whatever the bytes, a label reader gives sound times or an InputError.
// sources: harness/labels/*.cpp harness/labels/formats/*.cpp harness/base/hash.cpp
// sources: harness/base/files.cpp harness/base/json.cpp harness/base/text.cpp
// packages: libavutil pugixml

#include <algorithm>
#include <cstdint>
#include <cstdlib>

#include "harness/base/errors.h"
#include "harness/labels/formats/json_labels.h"
#include "harness/labels/labels.h"

namespace tactus {
namespace {

void Require(bool condition) {
  if (!condition) std::abort();
}

void RequireSoundTimes(const std::vector<double>& times_s) {
  Require(std::ranges::all_of(times_s, [](double time_s) { return time_s >= 0 && time_s <= kLatestLabelS; }));
}

void ReadAsBeats(std::string_view bytes) {
  const Labels labels = ParseLabels(bytes, "fuzz");
  RequireSoundTimes(labels.beats_s);
  Require(std::ranges::is_sorted(labels.beats_s));
  Require(!labels.downbeats_s || std::ranges::includes(labels.beats_s, *labels.downbeats_s));
  Require(ParseLabels(FormatJsonLabels("fuzz", 1, labels), "fuzz").beats_s == labels.beats_s);
}

void ReadAsOnsets(std::string_view bytes) { RequireSoundTimes(ParseOnsets(bytes, "fuzz")); }
void ReadAsEdits(std::string_view bytes) { RequireSoundTimes(ApplyOnsetEdits({1, 2, 3}, bytes, "fuzz")); }

void ReadAsManifest(std::string_view bytes) {
  for (const auto& [id, offset_s] : ParseSeekOffsets(bytes, "fuzz")) RequireSoundTimes({offset_s});
}

}  // namespace
}  // namespace tactus

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  for (const auto read : {tactus::ReadAsBeats, tactus::ReadAsOnsets, tactus::ReadAsEdits, tactus::ReadAsManifest}) {
    try {
      read(bytes);
    } catch (const tactus::InputError&) {
    }
    // Exceptions are slow under the sanitizers, and the other readers take only JSON objects.
    if (!bytes.starts_with('{')) break;
  }
  return 0;
}
