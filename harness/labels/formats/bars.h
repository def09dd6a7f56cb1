#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "harness/labels/track.h"

namespace tactus {

// A column beside the times, with a cell for each beat in order.
struct BarColumn {
  std::string_view heading;
  std::vector<std::string_view> cells;
};

// Whether the numbers count up from `first` and start again, as beats in a bar do. One below `first` is unknown.
bool CountsBeatsInBar(std::span<const double> numbers, double first);

// Whether cells that are numbers count beats in bars, as 1, 2, 3, 1 or 1.1, 1.2, 1.3, 2.1 do.
bool ColumnCountsBeats(std::span<const std::string_view> cells);

// Takes the downbeats from the first column that gives them: as a count, a flag, a word, a bar number or a time.
void AddDownbeats(std::span<const BarColumn> columns, Labels& labels, std::vector<std::string>& notes);

}  // namespace tactus
