#include "harness/labels/formats/table.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "harness/base/errors.h"
#include "harness/base/text.h"
#include "harness/labels/formats/bars.h"
#include "harness/labels/formats/cells.h"
#include "harness/labels/formats/time_column.h"

namespace tactus {
namespace {

struct TimedRow {
  double time_s;
  const TextRow* row;
};

InputError RowError(std::string_view source, const LabelTable& table, const TextRow& row, std::string_view cause) {
  return InputError(fmt::format("{}: {} {}: {}", source, table.row_name, row.line, cause));
}

// The RWC database's: start and end in hundredths of a second, then 384 for a downbeat, the ticks since it for
// another beat, or -1 where there is no beat.
bool IsRwcTable(const LabelTable& table) {
  bool has_downbeat = false;
  for (const TextRow& row : table.rows) {
    for (size_t column = 0; column < 3; ++column) {
      const std::string_view cell = row.cell(column);
      if (cell.empty() || cell.find_first_not_of("-0123456789") != std::string_view::npos) return false;
    }
    const double ticks = ParseCell(row.cell(2)).value_or(1);
    if (ticks != -1 && std::fmod(ticks, 12) != 0) return false;
    has_downbeat = has_downbeat || ticks == 384;
  }
  return has_downbeat && table.headings.cells.empty();
}

LabelTable FromRwcTable(const LabelTable& rwc) {
  LabelTable table{{0, {"time", "downbeat"}}, {}, rwc.row_name};
  for (const TextRow& row : rwc.rows) {
    if (row.cell(2) == "-1") continue;
    table.rows.push_back({row.line, {row.cells[0] + "e-2", row.cell(2) == "384" ? "1" : "0"}});
  }
  return table;
}

// Data sets keep chords and sections in files that look just like those of beats.
void RefuseChordsAndSections(const LabelTable& table, std::string_view source) {
  std::set<std::string_view> chords;
  size_t chord_rows = 0;
  size_t section_rows = 0;
  for (const TextRow& row : table.rows) {
    const std::string_view name = row.cell(2);
    if (!ParseCell(row.cell(0)) || !ParseCell(row.cell(1)) || name.empty()) continue;
    const std::string_view root = name.substr(0, name.find_first_of(":/"));
    if (root == "N" || (root.find_first_of("ABCDEFG") == 0 && root.find_first_not_of("#b", 1) == root.npos)) {
      chords.insert(name);
      ++chord_rows;
    }
    const bool is_long = *ParseCell(row.cell(1)) - *ParseCell(row.cell(0)) > 4;
    section_rows += is_long && HasWordOf(name, "intro verse chorus refrain bridge outro") ? 1 : 0;
  }
  const bool holds_chords = chords.size() > 2 && 2 * chord_rows > table.rows.size();
  if (!holds_chords && 2 * section_rows <= table.rows.size()) return;
  throw RowError(source, table, table.rows.front(),
                 holds_chords ? "these are chords, not beats" : "these are sections, not beats");
}

// Sorting would shuffle the lists of several tracks or several people into one.
void RefuseSeveralLists(const LabelTable& table, const std::vector<TimedRow>& timed, std::string_view source) {
  constexpr size_t kShortestList = 8;
  size_t start = 0;
  for (size_t i = 1; i + kShortestList <= timed.size(); ++i) {
    if (timed[i].time_s >= timed[i - 1].time_s) continue;
    const auto next = timed.begin() + static_cast<ptrdiff_t>(i);
    const auto end = std::is_sorted_until(next, timed.end(), [](auto& a, auto& b) { return a.time_s < b.time_s; });
    const double first_s = timed[start].time_s;
    const double last_s = timed[i - 1].time_s;
    const double overlap_s = std::min(last_s, (end - 1)->time_s) - std::max(first_s, next->time_s);
    if (i - start >= kShortestList && static_cast<size_t>(end - next) >= kShortestList &&
        overlap_s > (last_s - first_s) / 2) {
      throw RowError(source, table, *next->row,
                     "the times start again, as if for another track, layer or listener; keep one list in a file");
    }
    start = i;
  }
}

std::vector<TimedRow> TimesOfRows(const LabelTable& table, TimeColumn column, std::string_view source,
                                  ReadingNotes& notes) {
  std::vector<TimedRow> timed;
  size_t early = 0;
  for (const TextRow& row : table.rows) {
    const std::optional<double> value = ParseTimeCell(row.cell(column.index));
    if (!value) throw RowError(source, table, row, WhyNoTime(row.cell(column.index)));
    const double time_s = *value / column.units_per_s;
    if (time_s >= 0) {
      timed.push_back({time_s + 0.0, &row});  // adding 0 turns -0 into 0
    } else if (timed.empty() && time_s >= kEarliestLabelS && &row != &table.rows.back()) {
      ++early;
    } else {
      throw RowError(source, table, row, fmt::format("the time {} is negative", time_s));
    }
  }
  if (early > 0) {
    notes.push_back(fmt::format("{} {}: left out {} with a negative time, before the audio begins", table.row_name,
                                table.rows.front().line, Count(early, "beat")));
  }
  return timed;
}

}  // namespace

size_t LabelTable::width() const {
  size_t widest = 0;
  for (const TextRow& row : rows) widest = std::max(widest, row.cells.size());
  return std::min(widest, kMostLabelColumns);
}

std::string LabelTable::ColumnName(size_t column) const {
  const std::string heading = Printable(headings.cell(column).substr(0, 40));
  return heading.empty() ? fmt::format("column {}", column + 1) : fmt::format("column {} ('{}')", column + 1, heading);
}

Labels LabelsFromTable(const LabelTable& table, std::string_view source, ReadingNotes& notes) {
  if (table.rows.empty()) return {};
  if (IsRwcTable(table)) return LabelsFromTable(FromRwcTable(table), source, notes);
  RefuseChordsAndSections(table, source);
  const TimeColumn column = ChooseTimeColumn(table, source);
  std::vector<TimedRow> timed = TimesOfRows(table, column, source, notes);
  RefuseSeveralLists(table, timed, source);
  std::ranges::stable_sort(timed, {}, &TimedRow::time_s);

  Labels labels;
  for (const TimedRow& row : timed) labels.beats_s.push_back(row.time_s);
  std::vector<BarColumn> others;
  for (size_t index = 0; index < table.width(); ++index) {
    if (index == column.index) continue;
    BarColumn& other = others.emplace_back(BarColumn{table.headings.cell(index), {}});
    for (const TimedRow& row : timed) other.cells.push_back(row.row->cell(index));
  }
  AddDownbeats(others, labels, notes);
  return labels;
}

}  // namespace tactus
