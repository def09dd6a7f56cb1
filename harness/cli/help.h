#pragma once

#include <string>
#include <string_view>

namespace tactus {

// The commands whose names begin with `prefix`, by group, with a line on each.
std::string CommandOverview(std::string_view prefix);

}  // namespace tactus
