#pragma once

#include <memory>

#include "harness/experiment/procedure.h"

namespace tactus {

// Scores one candidate. Each play goes to the next device, or in a capture to all of them.
std::unique_ptr<Procedure> MakeEvaluate(const Setup& setup);
std::unique_ptr<Procedure> MakeCapture(const Setup& setup);

}  // namespace tactus
