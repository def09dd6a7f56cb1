#include "harness/labels/formats/foreign_json.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/labels/formats/cells.h"
#include "harness/labels/formats/time_column.h"
#include "harness/labels/intervals.h"

namespace tactus {
namespace {

const Json* ListNamed(const Json& object, std::initializer_list<const char*> keys) {
  for (const char* key : keys) {
    if (const auto found = object.find(key); found != object.end() && found->is_array()) return &*found;
  }
  return nullptr;
}

std::string CellOfJson(const Json& value) {
  if (value.is_string()) return std::string(Trim(value.get_ref<const std::string&>()));
  // JAMS's beat_position has an object for its value.
  if (value.is_object() && value.contains("position")) return CellOfJson(value["position"]);
  return value.is_null() || value.is_structured() ? "" : value.dump();
}

void PutCell(LabelTable& table, size_t row, const std::string& heading, const Json& value, std::string_view source) {
  if (row >= kMostLabelRows)
    throw InputError(fmt::format("{}: more than the limit of {} beats", source, kMostLabelRows));
  std::vector<std::string>& headings = table.headings.cells;
  const size_t column = std::ranges::find(headings, heading) - headings.begin();
  if (column == kMostLabelColumns) return;
  if (column == headings.size()) headings.push_back(heading);
  while (table.rows.size() <= row) table.rows.push_back({table.rows.size() + 1, {}});
  std::vector<std::string>& cells = table.rows[row].cells;
  cells.resize(std::max(cells.size(), column + 1));
  cells[column] = CellOfJson(value);
}

// A list of times, rows or objects; or an object of columns.
LabelTable TableOfJson(const Json& data, std::string_view source) {
  LabelTable table{{}, {}, "entry"};
  size_t index = 0;
  for (const auto& [key, entry] : data.items()) {
    if (data.is_array() && !entry.is_structured()) PutCell(table, index, "time", entry, source);
    for (size_t inner = 0; const auto& [inner_key, value] : entry.items()) {
      if (!entry.is_structured()) break;
      PutCell(table, data.is_array() ? index : inner++, data.is_array() ? inner_key : key, value, source);
    }
    ++index;
  }
  if (data.is_array() && !data.empty() && data[0].is_array()) table.headings = {};
  return table;
}

// Each of the times marks the beat that it falls on.
void MarkListedDownbeats(const std::vector<double>& times_s, Labels& labels, ReadingNotes& notes) {
  constexpr double kSameBeatS = 0.07;
  std::vector<double> downbeats_s;
  for (const double time_s : times_s) {
    const std::span<const double> near_s = TimesBetween(labels.beats_s, time_s - kSameBeatS, time_s + kSameBeatS);
    if (!near_s.empty() && (downbeats_s.empty() || near_s[0] > downbeats_s.back())) downbeats_s.push_back(near_s[0]);
  }
  if (downbeats_s.size() < times_s.size()) {
    notes.push_back(
        fmt::format("left out {} where there is no beat", Count(times_s.size() - downbeats_s.size(), "downbeat")));
  }
  if (!downbeats_s.empty()) labels.downbeats_s = std::move(downbeats_s);
}

std::string TextMember(const Json& object, const char* key) {
  const auto found = object.find(key);
  return found != object.end() && found->is_string() ? found->get<std::string>() : "";
}

bool SameBeats(const Labels& a, const Labels& b) {
  return std::ranges::equal(a.beats_s, b.beats_s, [](double x, double y) { return std::abs(x - y) < 0.07; });
}

// GTZAN-Rhythm keeps beats, downbeats and eighth notes as three "beat" annotations, told apart in their sandboxes.
Labels LabelsFromJams(const Json& annotations, std::string_view source, ReadingNotes& notes) {
  std::optional<Labels> labels;
  size_t taken = 0;
  std::vector<double> downbeats_s;
  for (size_t i = 0; i < annotations.size(); ++i) {
    const Json& annotation = annotations[i];
    const std::string space = TextMember(annotation, "namespace");
    if ((space != "beat" && space != "beat_position") || !annotation.contains("data")) continue;
    const std::string kind = TextMember(annotation.value("sandbox", Json()), "annotation_type");
    const bool of_downbeats = HasWordOf(kind, "downbeat downbeats");
    if (!kind.empty() && !of_downbeats && !HasWordOf(kind, "beat beats")) continue;
    Labels read =
        LabelsFromTable(TableOfJson(annotation["data"], source), fmt::format("{}: annotations[{}]", source, i), notes);
    if (of_downbeats) {
      downbeats_s = std::move(read.beats_s);
    } else if (labels && !SameBeats(*labels, read)) {
      throw InputError(
          fmt::format("{}: annotations[{}] and annotations[{}] give different beats; keep the one that you trust",
                      source, taken, i));
    } else if (!labels || (!labels->downbeats_s && read.downbeats_s)) {
      labels = std::move(read);
      taken = i;
    }
  }
  if (!labels)
    throw InputError(fmt::format("{}: has no annotation in the namespace 'beat' or 'beat_position'", source));
  if (!labels->downbeats_s) MarkListedDownbeats(downbeats_s, *labels, notes);
  return *labels;
}

bool HasColumnOfTimes(const Json& document) {
  for (const auto& [key, value] : document.items()) {
    const bool is_pandas_column = value.is_object() && value.contains("0");
    if (is_pandas_column || (value.is_array() && NamesTime(key) && !HasWordOf(key, "onset onsets"))) return true;
  }
  return false;
}

}  // namespace

Labels LabelsFromForeignJson(const Json& document, std::string_view source, ReadingNotes& notes) {
  if (document.is_array()) return LabelsFromTable(TableOfJson(document, source), source, notes);
  if (const Json* annotations = ListNamed(document, {"annotations"}))
    return LabelsFromJams(*annotations, source, notes);
  const Json* beats = ListNamed(document, {"beats", "beat_times", "beatTimes", "beats_position", "ticks"});
  if (beats == nullptr) {
    if (const Json *rows = ListNamed(document, {"data"}), *names = ListNamed(document, {"columns"});
        rows != nullptr && names != nullptr) {
      LabelTable split = TableOfJson(*rows, source);
      split.headings = {};
      for (const Json& name : *names) split.headings.cells.push_back(CellOfJson(name));
      return LabelsFromTable(split, source, notes);
    }
    if (document.contains("rhythm")) return LabelsFromForeignJson(document["rhythm"], source, notes);
    if (document.is_object() && HasColumnOfTimes(document))
      return LabelsFromTable(TableOfJson(document, source), source, notes);
    throw InputError(fmt::format("{}: needs a list named \"hits\" or \"beats\"", source));
  }
  LabelTable table = TableOfJson(*beats, source);
  const Json* counts = ListNamed(document, {"beat_positions", "beat_numbers", "positions"});
  for (size_t i = 0; counts != nullptr && counts->size() == beats->size() && i < counts->size(); ++i) {
    if (!table.headings.cells.empty()) PutCell(table, i, "count", (*counts)[i], source);
  }
  Labels labels = LabelsFromTable(table, source, notes);
  const Json* bars = ListNamed(document, {"downbeats", "downbeat_times", "downbeatTimes", "bars"});
  if (bars != nullptr && !labels.downbeats_s) {
    MarkListedDownbeats(LabelsFromTable(TableOfJson(*bars, source), source, notes).beats_s, labels, notes);
  }
  return labels;
}

}  // namespace tactus
