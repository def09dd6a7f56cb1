#pragma once

#include "firmware/settings/setting_spec.h"

namespace tactus::fw {

inline constexpr auto kAudioSettings = Join();

}  // namespace tactus::fw
