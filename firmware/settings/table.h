#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "firmware/settings/table/audio.h"
#include "firmware/settings/table/light.h"
#include "firmware/settings/table/neural.h"
#include "firmware/settings/table/rhythm.h"
#include "firmware/settings/table/trackers.h"

namespace tactus::fw {

// The one table of settings. The console, the flash store, the docs and the harness all derive from it.
inline constexpr auto kSettingTable =
    Join(kAudioSettings, kRhythmSettings, kTrackerSettings, kNeuralSettings, kLightSettings);

// Settings from this index on do not affect hearing.
inline constexpr size_t kFirstLightSetting = kSettingTable.size() - kLightSettings.size();

constexpr std::optional<size_t> FindSetting(std::string_view name) {
  for (size_t index = 0; index < kSettingTable.size(); ++index) {
    if (EqualsIgnoringCase(kSettingTable[index].name, name)) return index;
  }
  return std::nullopt;
}

}  // namespace tactus::fw
