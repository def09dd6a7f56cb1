#pragma once

#include <memory>

#include "harness/experiment/procedure.h"

namespace tactus {

// Holds b against a.
std::unique_ptr<Procedure> MakeCompare(const Setup& setup);

}  // namespace tactus
