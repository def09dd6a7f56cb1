#include "harness/report/cells.h"

#include <algorithm>
#include <utility>

#include "harness/base/table.h"
#include "harness/base/text.h"
#include "harness/experiment/results/number_text.h"

namespace tactus {

std::string NumberCell(std::optional<double> number, int decimals) {
  return number ? FixedNumber(*number, decimals) : "-";
}

std::string SignedCell(std::optional<double> number, int decimals) {
  return number ? SignedNumber(*number, decimals) : "-";
}

std::string IntervalCell(std::optional<double> number, const Interval& interval) {
  return number ? FixedNumber(interval.low) + " to " + FixedNumber(interval.high) : "-";
}

std::string SignedIntervalCell(std::optional<double> number, const Interval& interval) {
  return number ? SignedNumber(interval.low) + " to " + SignedNumber(interval.high) : "-";
}

std::string FilledTable(std::vector<RowCells> rows) {
  for (size_t column = rows.front().size(); column-- > 1;) {
    const auto is_blank = [&](const RowCells& row) { return row[column].empty() || row[column] == "-"; };
    if (!std::all_of(rows.begin() + 1, rows.end(), is_blank)) continue;
    for (RowCells& row : rows) row.erase(row.begin() + column);
  }
  if (rows.front().size() == 1) return "";
  Table table(rows.front());
  for (size_t row = 1; row < rows.size(); ++row) table.AddRow(std::move(rows[row]));
  return table.ToString() + "\n";
}

std::string Paragraph(const std::string& text) {
  constexpr size_t kColumns = 100;
  std::string lines;
  size_t line_start = 0;
  for (const std::string& word : Split(Printable(text), ' ')) {
    const bool fits = lines.size() - line_start + 1 + word.size() <= kColumns;
    if (!lines.empty()) lines += fits ? ' ' : '\n';
    if (!fits) line_start = lines.size();
    lines += word;
  }
  return lines + "\n";
}

}  // namespace tactus
