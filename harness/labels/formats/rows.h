#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace tactus {

inline constexpr size_t kMostLabelRows = 200000;
inline constexpr size_t kMostLabelColumns = 16;  // later ones are not looked at, unless the row is a list of times

struct TextRow {
  size_t line = 0;  // from 1
  std::vector<std::string> cells;

  std::string_view cell(size_t column) const { return column < cells.size() ? cells[column] : std::string_view(); }
};

struct TextRows {
  std::vector<TextRow> rows;
  TextRow comment;  // the last one before the first row, in which some programs put the headings
};

// Splits a label file at whichever of semicolons, tabs, commas or spaces it uses, and drops blank rows and comments.
// Throws InputError, naming `source`, past the limits.
TextRows SplitRows(std::string_view text, std::string_view source);

}  // namespace tactus
