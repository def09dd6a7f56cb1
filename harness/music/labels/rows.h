#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tactus {

struct TextRow {
  size_t line = 0;  // from 1
  std::vector<std::string> cells;
};

// Splits a label file at whichever of semicolons, tabs, commas or spaces it uses, and drops blank rows and comments.
// Throws InputError, naming `source`, past the limit on rows.
std::vector<TextRow> SplitRows(std::string_view text, std::string_view source);

// A number with a decimal point or a decimal comma.
std::optional<double> ParseCell(std::string_view cell);

// Whether the numbers count 1, 2, 3, ... and start again, as beats in a bar do.
bool CountsBeatsInBar(const std::vector<double>& numbers);

}  // namespace tactus
