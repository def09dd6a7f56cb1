#include "harness/base/table.h"

#include <algorithm>
#include <utility>

#include "harness/base/text.h"

namespace tactus {
namespace {

size_t CodePoints(const std::string& text) {
  return std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xC0) != 0x80; });
}

bool FitsNumericColumn(const std::string& cell) { return cell.empty() || cell == "-" || ParseNumber(cell); }

}  // namespace

Table::Table(std::vector<std::string> headings) { rows_.push_back(std::move(headings)); }

void Table::AddRow(std::vector<std::string> cells) {
  cells.resize(rows_.front().size());
  for (std::string& cell : cells) cell = Printable(cell);
  rows_.push_back(std::move(cells));
}

std::string Table::ToString() const {
  std::vector<std::string> lines(rows_.size());
  for (size_t column = 0; column < rows_.front().size(); ++column) {
    size_t width = 0;
    for (const auto& row : rows_) width = std::max(width, CodePoints(row[column]));
    const bool numeric =
        std::all_of(rows_.begin() + 1, rows_.end(), [&](const auto& row) { return FitsNumericColumn(row[column]); });
    for (size_t i = 0; i < rows_.size(); ++i) {
      const std::string& cell = rows_[i][column];
      const std::string padding(width - CodePoints(cell), ' ');
      lines[i].append(numeric ? padding + cell : cell + padding).append("  ");
    }
  }
  std::string text;
  for (const std::string& line : lines) text.append(line, 0, line.find_last_not_of(' ') + 1).append("\n");
  return text;
}

}  // namespace tactus
