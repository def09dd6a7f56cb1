#pragma once

#include <cstddef>

#include "firmware/base/text_writer.h"
#include "firmware/settings/setting_spec.h"

namespace tactus::fw {

// A value as `get` prints it and `set` takes it.
void WriteValueAsText(TextWriter& out, const SettingSpec& spec, float value);
void WriteValueAsJson(TextWriter& out, const SettingSpec& spec, float value);

// One line, `bayesacf = 0.300  [bayesian]`.
void WriteSettingLine(TextWriter& out, const SettingSpec& spec, float value);
// One entry of `json settings`.
void WriteSettingEntry(TextWriter& out, size_t index, float value);

// The number that the console's four decimals show, so that what is read back is what is in effect.
float RoundToShownDecimals(float value);

}  // namespace tactus::fw
