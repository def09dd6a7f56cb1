#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "harness/labels/formats/rows.h"
#include "harness/labels/track.h"

namespace tactus {

// A grid that is carried back from its first beat can begin a bar or two before the audio. Such beats are left out.
inline constexpr double kEarliestLabelS = -10;

// What was read all the same, but that the user should know of. Each names the place but not the file.
using ReadingNotes = std::vector<std::string>;

// One beat a row, from whatever kind of file.
struct LabelTable {
  TextRow headings;  // of the columns; no cells when there are none
  std::vector<TextRow> rows;
  std::string row_name = "line";  // what an error calls a row

  size_t width() const;
  // "column 2 ('time')"
  std::string ColumnName(size_t column) const;
};

// Finds the times and the downbeats. Throws InputError, naming `source`, the row and the cause.
Labels LabelsFromTable(const LabelTable& table, std::string_view source, ReadingNotes& notes);

}  // namespace tactus
