#include "harness/music/labels/text_labels.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "harness/base/errors.h"
#include "harness/base/text.h"
#include "harness/music/labels/rows.h"

namespace tactus {
namespace {

constexpr size_t kMostHeadingRows = 10;

struct TimedRow {
  double time_s;
  const TextRow* row;
};

InputError RowError(std::string_view source, const TextRow& row, std::string_view cause) {
  return InputError(fmt::format("{}: line {}: {}", source, row.line, cause));
}

std::string_view CellAt(const TextRow& row, size_t column) {
  return column < row.cells.size() ? std::string_view(row.cells[column]) : std::string_view();
}

bool IsNumberCell(const std::string& cell) { return ParseCell(cell).has_value(); }

bool NamesTime(const std::string& cell) {
  const std::string name = Lowercase(cell);
  return name.starts_with("time") || name.ends_with("time") || name.starts_with("second") || name == "t";
}

// A title or heading, as opposed to a row of data, however damaged.
bool IsHeadingRow(const TextRow& row) {
  const auto first = std::ranges::find_if_not(row.cells, &std::string::empty);
  if (first == row.cells.end()) return true;
  if (row.cells.end() - first > 2 && std::all_of(first + 1, row.cells.end(), IsNumberCell)) return false;
  const std::string name = Lowercase(*first);
  return name != "nan" && name != "inf" && name.find_first_of("0123456789+-.") != 0;
}

bool NamesSeconds(const std::string& cell) {
  const std::string unit = Lowercase(cell);
  return unit == "s" || unit == "(s)" || unit == "[s]" || unit == "sec";
}

// Under a heading that names the time, a row of the same width is data, unless it gives units or names it again.
size_t CountHeadingRows(const std::vector<TextRow>& rows) {
  size_t table_width = 0;
  size_t count = 0;
  for (; count < std::min(rows.size(), kMostHeadingRows) && IsHeadingRow(rows[count]); ++count) {
    const std::vector<std::string>& cells = rows[count].cells;
    if (std::ranges::any_of(cells, NamesTime)) {
      table_width = cells.size();
    } else if (cells.size() == table_width && std::ranges::none_of(cells, NamesSeconds)) {
      break;
    }
  }
  return count;
}

// The first column that holds anything, unless a heading over the same columns names another as the time.
size_t FindTimeColumn(std::span<const TextRow> headings, std::span<const TextRow> rows) {
  const std::vector<std::string>& cells = rows.front().cells;
  for (const TextRow& heading : headings) {
    if (heading.cells.size() != cells.size()) continue;
    const size_t named = std::ranges::find_if(heading.cells, NamesTime) - heading.cells.begin();
    // In "beat time" over a time and a count, the two words are one name.
    if (named < cells.size() && ParseCell(cells[named]) && cells[0].find_first_of(".,") == std::string::npos) {
      return named;
    }
  }
  size_t column = cells.size();
  for (const TextRow& row : rows) {
    column = std::min<size_t>(column, std::ranges::find_if_not(row.cells, &std::string::empty) - row.cells.begin());
  }
  return column;
}

double TimeOfRow(const TextRow& row, size_t column, std::string_view source) {
  constexpr size_t kLongestQuote = 40;
  const std::string_view cell = CellAt(row, column);
  const std::optional<double> time_s = ParseCell(cell);
  if (!time_s) {
    throw RowError(source, row, fmt::format("'{}' is not a time in seconds", Printable(cell.substr(0, kLongestQuote))));
  }
  if (*time_s < 0) throw RowError(source, row, fmt::format("the time {} is negative", *time_s));
  return *time_s;
}

// Empty unless every row has a number there.
std::vector<double> NumbersInColumn(const std::vector<TimedRow>& rows, size_t column) {
  std::vector<double> numbers;
  for (const TimedRow& timed : rows) {
    const std::optional<double> number = ParseCell(CellAt(*timed.row, column));
    if (!number) return {};
    numbers.push_back(*number);
  }
  return numbers;
}

// Two layouts that would otherwise read without complaint, as the wrong beats.
void RefuseMisleadingLayout(const std::vector<TimedRow>& rows, size_t column, std::string_view source) {
  const TextRow& first = *rows.front().row;
  if (rows.size() == 1 && first.cells.size() > 3 && std::ranges::all_of(first.cells, IsNumberCell)) {
    throw RowError(source, first, "several times on one line; put each on a line of its own");
  }
  const std::vector<double> next = NumbersInColumn(rows, column + 1);
  if (next.size() < 4 || !std::ranges::is_sorted(next) || rows.front().time_s > 1) return;
  bool next_is_another_time = false;
  for (size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].time_s != std::floor(rows.front().time_s) + static_cast<double>(i)) return;
    next_is_another_time |= next[i] != std::floor(next[i]) && next[i] - rows[i].time_s != next[0] - rows[0].time_s;
  }
  if (next_is_another_time && next.front() < next.back()) {
    throw RowError(source, first, "the first column numbers the rows; put the times first, or head them 'time'");
  }
}

std::optional<std::vector<double>> FindDownbeats(const std::vector<TimedRow>& rows, size_t time_column) {
  // Audacity's labels have the end time in between.
  std::vector<size_t> columns = {time_column + 2, time_column + 1};
  if (time_column > 0) columns.push_back(time_column - 1);
  for (const size_t column : columns) {
    const std::vector<double> counts = NumbersInColumn(rows, column);
    if (!CountsBeatsInBar(counts)) continue;
    std::vector<double> downbeats_s;
    for (size_t i = 0; i < rows.size(); ++i) {
      if (counts[i] == 1) downbeats_s.push_back(rows[i].time_s);
    }
    return downbeats_s;
  }
  return std::nullopt;
}

}  // namespace

Labels ParseTextLabels(std::string_view text, std::string_view source) {
  const std::vector<TextRow> all = SplitRows(text, source);
  const size_t heading_count = CountHeadingRows(all);
  const std::span<const TextRow> rows = std::span(all).subspan(heading_count);
  if (rows.empty()) {
    if (all.empty() || (all.size() == 1 && NamesTime(all[0].cells[0]))) return {};
    throw RowError(source, all.front(), "no beat times here or below; each line must begin with a time in seconds");
  }

  const size_t column = FindTimeColumn(std::span(all).first(heading_count), rows);
  std::vector<TimedRow> timed;
  for (const TextRow& row : rows) timed.push_back({TimeOfRow(row, column, source), &row});
  std::ranges::stable_sort(timed, {}, &TimedRow::time_s);
  RefuseMisleadingLayout(timed, column, source);

  Labels labels;
  for (const TimedRow& row : timed) labels.beats_s.push_back(row.time_s);
  labels.downbeats_s = FindDownbeats(timed, column);
  return labels;
}

}  // namespace tactus
