#include "harness/labels/formats/headings.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <span>

#include "harness/base/text.h"
#include "harness/labels/formats/cells.h"
#include "harness/labels/formats/time_column.h"

namespace tactus {
namespace {

constexpr size_t kMostHeadingRows = 30;

bool StandsForAMissingNumber(std::string_view cell) {
  const std::string word = Lowercase(cell);
  for (const char* missing : {"nan", "inf", "n/a", "na", "null", "none", "?", "-", "error"}) {
    if (word == missing) return true;
  }
  return word.starts_with('#') && word.size() > 1;
}

// pandas heads columns that have no names with their numbers, and leaves the cell over its index empty.
bool NumbersItsColumns(std::span<const TextRow> rows) {
  const std::vector<std::string>& cells = rows[0].cells;
  const size_t first = cells[0].empty() ? 1 : 0;
  for (size_t i = first; i < cells.size(); ++i) {
    if (cells[i] != std::to_string(i - first)) return false;
  }
  if (rows.size() == 2 && cells.size() > 3) return rows[1].cells.size() == cells.size();  // a table on its side
  if (rows.size() < 3 || first == cells.size()) return false;
  if (first == 1) return !rows[1].cells[0].empty();
  const std::optional<double> next = ParseCell(rows[1].cells[0]);
  const std::optional<double> after = ParseCell(rows[2].cells[0]);
  if (!next || !after) return false;
  if (cells.size() + 1 == rows[1].cells.size() && *next == 0) return true;
  // A beat at 0 is in step with those that follow, and pandas writes a point in every time.
  const auto has_point = [](const TextRow& row) { return row.cells[0].find_first_of(".,") != std::string::npos; };
  return std::ranges::all_of(rows.subspan(1), has_point) && std::abs(*next - (*after - *next)) > 0.2 * *next;
}

// "01 Intro", or a tempo on a line of its own: a whole number above times that have points and begin before it.
bool IsNumberedTitle(std::span<const TextRow> rows) {
  constexpr size_t kRowsCompared = 8;
  if (rows.size() <= kRowsCompared || rows[0].cells[0].find_first_not_of("0123456789") != std::string::npos)
    return false;
  std::vector<double> times;
  for (const TextRow& row : rows.subspan(1, kRowsCompared)) {
    if (row.cells[0].find_first_of(".,") == std::string::npos) return false;
    times.push_back(ParseCell(row.cells[0]).value_or(0));
  }
  return std::ranges::is_sorted(times) && ParseCell(rows[0].cells[0]) > times[0];
}

// A row that surely is data: the next if it is like the last that has a number, or else that last one.
const TextRow& ModelRow(std::span<const TextRow> rows) {
  const auto has_number = [](const TextRow& row) { return std::ranges::any_of(row.cells, BeginsLikeANumber); };
  const auto last = std::find_if(rows.rbegin(), rows.rend(), has_number);
  if (last == rows.rend()) return rows.back();
  return rows.size() > 1 && has_number(rows[1]) && rows[1].cells.size() == last->cells.size() ? rows[1] : *last;
}

// Whether a row is data, however damaged, going by a row that surely is. `table_width` is that of the headings so far.
bool LooksLikeData(const TextRow& row, const TextRow& model, size_t table_width) {
  if (std::ranges::any_of(row.cells, NamesOnlyAUnit) && std::ranges::none_of(row.cells, BeginsLikeANumber))
    return false;
  if (table_width > 0 && row.cells.size() == table_width) return true;
  size_t numbers = 0, agreeing = 0;
  bool spoilt = false;
  for (size_t column = 0; column < std::min(model.cells.size(), kMostLabelColumns); ++column) {
    if (!BeginsLikeANumber(model.cells[column])) continue;
    const bool agrees = BeginsLikeANumber(row.cell(column));
    if (agrees && numbers == 0) return true;
    ++numbers;
    agreeing += agrees ? 1 : 0;
    spoilt = spoilt || StandsForAMissingNumber(row.cell(column));
    // "oops, 1" before "0.73, 2" has lost its time, but "Tempo, 120" is a title.
    const std::optional<double> value = ParseCell(row.cell(column));
    spoilt =
        spoilt || (value && row.cells.size() == model.cells.size() && ParseCell(model.cells[column]) == *value + 1);
  }
  return spoilt || agreeing > 1;
}

// "Time (s)" is split in two where spaces separate, and R and pandas leave out the heading of their row numbers.
TextRow FitHeadings(TextRow headings, const TextRow& model) {
  std::vector<std::string> cells;
  for (const std::string& cell : headings.cells) {
    const bool continues =
        !cells.empty() && (model.cells.size() == 1 || cell.starts_with('(') || cell.starts_with('['));
    if (continues && headings.cells.size() > model.cells.size()) {
      cells.back() += ' ' + cell;
    } else {
      cells.push_back(cell);
    }
  }
  if (!cells.empty() && cells.size() + 1 == model.cells.size() &&
      model.cells[0].find_first_not_of("0123456789") == std::string::npos &&
      model.cells[1].find_first_of(".,") != std::string::npos) {
    cells.insert(cells.begin(), "");
  }
  headings.cells = std::move(cells);
  return headings;
}

}  // namespace

bool NamesColumns(const TextRow& row) {
  return std::ranges::none_of(row.cells, BeginsLikeANumber) && std::ranges::any_of(row.cells, NamesTime);
}

LabelTable TableUnderHeadings(TextRows split, ReadingNotes& notes) {
  std::vector<TextRow>& rows = split.rows;
  const size_t limit = std::min(rows.size(), kMostHeadingRows);
  LabelTable table;
  size_t first = 0;
  // Whatever stands above the row that names the time is a title, unless it is as good as a row of the table.
  const size_t named =
      std::find_if(rows.begin(), rows.begin() + static_cast<ptrdiff_t>(limit), NamesColumns) - rows.begin();
  const auto is_all_numbers = [](const TextRow& row) { return std::ranges::all_of(row.cells, IsTimeCell); };
  if (named < limit && std::ranges::none_of(std::span(rows).first(named), is_all_numbers)) first = named;

  size_t table_width = 0;
  for (; first < limit; ++first) {
    const TextRow& row = rows[first];
    if (table_width == 0 && NumbersItsColumns(std::span(rows).subspan(first))) {
      if (row.cells[0] == "0" && rows.size() > 2 && row.cells.size() == rows.back().cells.size())
        notes.push_back(fmt::format("line {}: took its 0 for a heading, not a beat", row.line));
      table.headings = {};
      ++first;
      break;
    }
    if (table_width == 0 && IsNumberedTitle(std::span(rows).subspan(first))) {
      notes.push_back(fmt::format("line {}: took it for a title, not a beat", row.line));
      continue;
    }
    const TextRow& model = ModelRow(std::span(rows).subspan(first));
    if (!NamesColumns(row) && LooksLikeData(row, model, table_width)) break;
    if (table_width > 0 && std::ranges::any_of(row.cells, NamesOnlyAUnit)) {
      for (size_t i = 0; i < table_width; ++i) table.headings.cells[i] += fmt::format(" {}", row.cell(i));
    } else if (table_width == 0 || NamesColumns(row)) {
      table.headings = row;
      table_width = NamesColumns(row) ? row.cells.size() : 0;
    }
    if (row.cells.size() == model.cells.size() && std::ranges::any_of(row.cells, IsTimeCell)) {
      notes.push_back(fmt::format("line {}: took it for a title, not a beat", row.line));
    }
  }
  table.rows.assign(std::make_move_iterator(rows.begin() + static_cast<ptrdiff_t>(first)),
                    std::make_move_iterator(rows.end()));
  if (table.rows.empty()) return table;
  if (first == 0 && std::ranges::any_of(split.comment.cells, NamesTime)) {
    table.headings = FitHeadings(split.comment, table.rows.front());
    if (table.headings.cells.size() != table.width()) table.headings = {};
  } else {
    table.headings = FitHeadings(table.headings, table.rows.front());
  }
  return table;
}

}  // namespace tactus
