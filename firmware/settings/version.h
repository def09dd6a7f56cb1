#pragma once

#include <cstdint>

namespace tactus::fw {

// Names one set of defaults. `harness promote` raises it whenever it changes them.
inline constexpr uint32_t SETTINGS_VERSION = 26;

}  // namespace tactus::fw
