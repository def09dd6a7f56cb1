#pragma once

#include "harness/labels/formats/table.h"

namespace tactus {

// Whether a row is words alone, of which one names the time.
bool NamesColumns(const TextRow& row);

// Parts a text file's rows into title, headings and data. A damaged first row stays with the data.
LabelTable TableUnderHeadings(TextRows split, ReadingNotes& notes);

}  // namespace tactus
