#pragma once

#include "firmware/settings/setting_spec.h"

namespace tactus::fw {

inline constexpr auto kTrackerSettings = Join();

}  // namespace tactus::fw
