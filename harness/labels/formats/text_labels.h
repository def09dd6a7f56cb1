#pragma once

#include <string_view>

#include "harness/labels/formats/table.h"

namespace tactus {

// A table with one beat a row, under any title and headings; or a list of times as a program prints it.
Labels ParseTextLabels(std::string_view text, std::string_view source, ReadingNotes& notes);

}  // namespace tactus
