#pragma once

#include <string_view>

#include "harness/labels/formats/table.h"

namespace tactus {

// A layer of time instants as Sonic Visualiser saves it, with its points counted in samples.
Labels ParseSvlLabels(std::string_view text, std::string_view source, ReadingNotes& notes);

}  // namespace tactus
