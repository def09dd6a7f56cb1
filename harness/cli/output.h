#pragma once

#include <string_view>

#include "harness/base/json_fwd.h"

namespace tactus {

// Results, on standard output. Both throw when it cannot be written.
void Print(std::string_view text);
void PrintJson(const Json& document);

}  // namespace tactus
