#pragma once

#include "firmware/settings/setting_spec.h"

namespace tactus::fw {

inline constexpr auto kAudioSettings = std::array<SettingSpec, 0>{};

}  // namespace tactus::fw
