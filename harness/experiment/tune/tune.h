#pragma once

#include <memory>

#include "harness/experiment/procedure.h"

namespace tactus {

// Searches several settings together, then validates the best on tracks that it kept back.
std::unique_ptr<Procedure> MakeTune(const Setup& setup);

}  // namespace tactus
