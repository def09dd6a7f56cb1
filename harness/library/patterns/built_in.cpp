#include "harness/library/patterns/built_in.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "harness/base/embedded_file.h"
#include "harness/base/errors.h"
#include "harness/base/hash.h"
#include "harness/base/text.h"
#include "harness/labels/labels.h"
#include "harness/library/patterns/synthesiser.h"

namespace tactus {

std::span<const EmbeddedFile> PatternFiles();

namespace {

std::string PatternIdOf(const EmbeddedFile& file) { return std::filesystem::path(file.name).stem(); }

const EmbeddedFile& PatternFile(std::string_view id) {
  for (const EmbeddedFile& file : PatternFiles()) {
    if (PatternIdOf(file) == id) return file;
  }
  throw InputError(fmt::format("no generated pattern '{}'.{}", Printable(id), DidYouMean(id, BuiltInPatternIds())));
}

}  // namespace

std::vector<std::string> BuiltInPatternIds() {
  std::vector<std::string> ids;
  for (const EmbeddedFile& file : PatternFiles()) ids.push_back(PatternIdOf(file));
  std::ranges::sort(ids);
  return ids;
}

Pattern BuiltInPattern(std::string_view id) {
  const EmbeddedFile& file = PatternFile(id);
  return ParsePattern(file.bytes, file.name);
}

Track BuiltInTrack(std::string_view id) {
  Sequence sequence = SequencePattern(BuiltInPattern(id));
  Track track;
  track.id = id;
  track.audio_hash = HashBytes(fmt::format("{}\n{}", kSynthesiserVersion, PatternFile(id).bytes));
  track.labels_hash = HashLabels(sequence.labels);
  track.duration_s = sequence.duration_s;
  track.window = {0, sequence.duration_s};
  track.labels = std::move(sequence.labels);
  track.labels.origin.maker = LabelMaker::kGenerated;
  return track;
}

}  // namespace tactus
