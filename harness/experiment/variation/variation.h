#pragma once

#include <memory>

#include "harness/experiment/procedure.h"

namespace tactus {

// Gives every device the same candidate, and finds the devices that differ.
std::unique_ptr<Procedure> MakeVariation(const Setup& setup);

}  // namespace tactus
