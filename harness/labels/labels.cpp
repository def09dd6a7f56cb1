#include "harness/labels/labels.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "harness/base/errors.h"
#include "harness/base/files.h"
#include "harness/base/hash.h"
#include "harness/base/text.h"
#include "harness/labels/formats/encoding.h"
#include "harness/labels/formats/json_labels.h"
#include "harness/labels/formats/svl_labels.h"
#include "harness/labels/formats/text_labels.h"
#include "harness/labels/intervals.h"

namespace tactus {
namespace {

void CheckLabelUnits(const std::vector<double>& beats_s, std::string_view source) {
  // In milliseconds, even 600 BPM is this far apart.
  constexpr double kMillisecondIntervalS = 100;
  constexpr size_t kFewestToJudge = 8;
  const double typical_s = TypicalInterval(beats_s);
  if (typical_s >= kMillisecondIntervalS) {
    throw InputError(fmt::format("{}: the times look like {} (beats are {:g} apart); give them in seconds{}", source,
                                 typical_s < 5000 ? "milliseconds" : "samples", typical_s,
                                 typical_s < 5000 ? ", or head their column 'ms'" : ""));
  }
  const auto is_whole = [](double time) { return time == std::floor(time); };
  if (typical_s > kLongestBeatIntervalS && beats_s.size() >= kFewestToJudge && std::ranges::all_of(beats_s, is_whole)) {
    throw InputError(fmt::format(
        "{}: the times look like frames or hundredths of a second (beats are {:g} apart); give them in seconds", source,
        typical_s));
  }
  if (!beats_s.empty() && beats_s.back() > kLatestLabelS) {
    throw InputError(fmt::format("{}: the time {:g} is past the limit of {} seconds; is it in milliseconds?", source,
                                 beats_s.back(), kLatestLabelS));
  }
}

Labels ParseByContent(std::string_view text, std::string_view source, ReadingNotes& notes) {
  const std::string_view content = Trim(text);
  if (content.starts_with("<?xml") || content.starts_with("<sv") || content.starts_with("<!DOCTYPE"))
    return ParseSvlLabels(text, source, notes);
  // NumPy prints a list in brackets too, but with no commas.
  const bool is_printed =
      content.find_first_of(",{") == content.npos && content.find_first_of("0123456789") != content.npos;
  const bool is_list = content.starts_with('[') && content.ends_with(']') && !is_printed;
  const std::string name = Lowercase(source);
  const bool is_json = content.starts_with('{') || is_list || name.ends_with(".json") || name.ends_with(".jams");
  return is_json ? ParseJsonLabels(text, source, notes) : ParseTextLabels(text, source, notes);
}

}  // namespace

Labels ParseLabels(std::string_view bytes, std::string_view source, std::vector<std::string>* warnings) {
  ReadingNotes notes;
  Labels labels = ParseByContent(DecodeText(bytes, source), source, notes);
  std::ranges::sort(labels.beats_s);
  if (labels.downbeats_s) std::ranges::sort(*labels.downbeats_s);
  CheckLabelUnits(labels.beats_s, source);
  for (const std::string& note : notes) {
    if (warnings != nullptr) warnings->push_back(fmt::format("{}: {}", source, note));
  }
  return labels;
}

Labels ReadLabels(const std::filesystem::path& path, std::vector<std::string>* warnings) {
  return ParseLabels(ReadFile(path, kLargestLabelFileBytes), path.string(), warnings);
}

void WriteLabels(const std::filesystem::path& path, std::string_view id, double duration_s, const Labels& labels) {
  const std::string text = FormatJsonLabels(id, duration_s, labels);
  ParseLabels(text, path.string());  // what could not be read back must not replace what can
  std::error_code error;             // the write gives the better message
  std::filesystem::create_directories(path.parent_path(), error);
  WriteFileAtomically(path, text);
}

std::string HashLabels(const Labels& labels) {
  std::string text;
  const auto add = [&](std::string_view kind, const std::vector<double>& times_s) {
    text += kind;
    for (const double time_s : times_s) text += fmt::format(" {:.6f}", time_s);
    text += '\n';
  };
  if (labels.beats_labelled) add("beats", labels.beats_s);
  if (labels.downbeats_s) add("downbeats", *labels.downbeats_s);
  if (labels.onsets_s) add("onsets", *labels.onsets_s);
  for (const Window& stretch : labels.unscored) add("unscored", {stretch.start_s, stretch.end_s});
  return HashBytes(text);
}

}  // namespace tactus
