#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/score/statistics/estimate.h"

// Values of a report as the text of a table's cell. A missing one is "-".

namespace tactus {

using RowCells = std::vector<std::string>;

std::string NumberCell(std::optional<double> number, int decimals = 3);
std::string SignedCell(std::optional<double> number, int decimals = 3);
// The interval of `number`, which is missing with it.
std::string IntervalCell(std::optional<double> number, const Interval& interval);
std::string SignedIntervalCell(std::optional<double> number, const Interval& interval);

// The first row is the headings. Columns with no value at all are left out, and so is a table of names alone.
// An empty line follows it.
std::string FilledTable(std::vector<RowCells> rows);

// Sentences, safe for a terminal, in lines of readable length.
std::string Paragraph(const std::string& text);

}  // namespace tactus
