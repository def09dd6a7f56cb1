#pragma once

#include "firmware/settings/setting_spec.h"

namespace tactus::fw {

inline constexpr auto kNeuralSettings = Join();

}  // namespace tactus::fw
