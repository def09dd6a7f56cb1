#pragma once

#include <cstddef>
#include <string_view>

#include "harness/labels/formats/table.h"

namespace tactus {

struct TimeColumn {
  size_t index = 0;
  double units_per_s = 1;
};

// Whether a heading says that its column holds the time.
bool NamesTime(std::string_view heading);
// Whether it gives only a unit of time, as the second row of some headings does.
bool NamesOnlyAUnit(std::string_view heading);

// By heading and by content. Throws InputError when no column can be the time, or two can.
TimeColumn ChooseTimeColumn(const LabelTable& table, std::string_view source);

}  // namespace tactus
