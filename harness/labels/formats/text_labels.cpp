#include "harness/labels/formats/text_labels.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "harness/base/errors.h"
#include "harness/labels/formats/cells.h"
#include "harness/labels/formats/headings.h"
#include "harness/labels/intervals.h"

namespace tactus {
namespace {

size_t FilledCells(const TextRow& row) { return row.cells.size() - std::ranges::count(row.cells, std::string()); }

bool RisesSteadily(const std::vector<double>& times) {
  const std::vector<double> steps = Intervals(times);
  const double typical = TypicalInterval(times);
  const auto steady = std::ranges::count_if(steps, [&](double step) { return std::abs(step - typical) < typical / 2; });
  return std::ranges::is_sorted(times) && 4 * static_cast<size_t>(steady) > 3 * steps.size();
}

std::vector<double> TimesAlong(std::span<const TextRow> rows) {
  std::vector<double> times;
  for (const TextRow& row : rows) {
    for (const std::string& cell : row.cells) {
      if (!cell.empty() && !IsTimeCell(cell)) return {};
      if (!cell.empty()) times.push_back(*ParseTimeCell(cell));
    }
  }
  return times;
}

// Times that run along the rows and not down a column: one list, perhaps wrapped, or a list for each listener.
void TurnListIntoColumn(LabelTable& table, std::string_view source) {
  constexpr size_t kFewestInAList = 4;
  constexpr size_t kFewestOfAListener = 8;
  if (table.rows.empty() || FilledCells(table.rows[(table.rows.size() - 1) / 2]) < kFewestInAList) return;
  const std::vector<double> times = TimesAlong(table.rows);
  if (!times.empty() && (table.rows.size() == 1 ? std::ranges::is_sorted(times) : RisesSteadily(times))) {
    std::vector<TextRow> rows;
    for (const TextRow& row : table.rows) {
      for (const std::string& cell : row.cells) {
        if (!cell.empty()) rows.push_back({row.line, {cell}});
      }
    }
    if (rows.size() > kMostLabelRows)
      throw InputError(fmt::format("{}: more than the limit of {} times", source, kMostLabelRows));
    table = {{}, std::move(rows), table.row_name};
    return;
  }
  const std::vector<double> first = TimesAlong(std::span(table.rows).first(1));
  const bool is_a_list = std::ranges::is_sorted(first) && TypicalInterval(first) >= kShortestBeatIntervalS;
  if (first.size() >= kFewestOfAListener && (is_a_list || table.rows.size() == 1)) {
    throw InputError(
        fmt::format("{}: line {}: {}", source, table.rows[0].line,
                    table.rows.size() == 1
                        ? "several times on one line, and not in order"
                        : "each line is one tapper's list of times, as in MIREX files; keep the line that you trust"));
  }
}

// Python prints "array([0.25, 0.73])" or "[[0.25 1.]\n [0.73 2.]]", and Essentia's YAML has "beats_position: [...]".
std::string WithoutBrackets(std::string_view text) {
  std::string plain(text);
  size_t start = text.find_first_not_of(" \t\r\n");
  for (const std::string_view opening : {"beats_position:", "ticks:", "array(", "tensor("}) {
    if (const size_t at = text.find(opening); at != std::string_view::npos)
      start = text.find_first_not_of(' ', at + opening.size());
  }
  if (start == std::string_view::npos || text[start] != '[') return plain;
  size_t end = start;
  for (int depth = 0; end < text.size(); ++end) {
    depth += text[end] == '[' ? 1 : (text[end] == ']' ? -1 : 0);
    if (depth == 0) break;
  }
  const std::string_view list = text.substr(start, end - start);
  if (end == text.size() || list.find_first_not_of("[]0123456789.eE+-, \t\r\n") != std::string_view::npos) return plain;
  // Line ends stay, so that errors give the right line.
  for (size_t i = 0; i < plain.size(); ++i) {
    const bool is_noise = i < start || i >= end || plain[i] == '[' || plain[i] == ']' || plain[i] == ',';
    if (is_noise && plain[i] != '\n') plain[i] = ' ';
  }
  return plain;
}

}  // namespace

Labels ParseTextLabels(std::string_view text, std::string_view source, ReadingNotes& notes) {
  TextRows split = SplitRows(WithoutBrackets(text), source);
  if (split.rows.empty() || (split.rows.size() == 1 && NamesColumns(split.rows[0]))) return {};
  const size_t first_line = split.rows[0].line;
  LabelTable table = TableUnderHeadings(std::move(split), notes);
  if (table.rows.empty()) {
    throw InputError(
        fmt::format("{}: line {}: no beat times here or below; each line needs a time in seconds", source, first_line));
  }
  TurnListIntoColumn(table, source);
  return LabelsFromTable(table, source, notes);
}

}  // namespace tactus
