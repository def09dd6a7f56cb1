#pragma once

#include <memory>

#include "harness/experiment/procedure.h"

namespace tactus {

inline constexpr double kUsualMaxLoss = 0.02;

// Makes the trials of the setup's reference again, and passes or fails.
std::unique_ptr<Procedure> MakeCheck(const Setup& setup);

}  // namespace tactus
