#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "harness/labels/track.h"
#include "harness/library/patterns/pattern.h"

namespace tactus {

// The patterns in music/, which are compiled into the program. Sorted.
std::vector<std::string> BuiltInPatternIds();

// Both throw InputError for an unknown id. The track's window is the whole of it.
Pattern BuiltInPattern(std::string_view id);
Track BuiltInTrack(std::string_view id);

}  // namespace tactus
