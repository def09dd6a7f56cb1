#pragma once

#include <string>

#include "harness/base/json_fwd.h"

// Values of a report as the text of a table's cell. Null is "-".

namespace tactus {

std::string NumberCell(const Json& number, int decimals = 3);
std::string SignedCell(const Json& number, int decimals = 3);
std::string IntervalCell(const Json& interval);
std::string SignedIntervalCell(const Json& interval);

// A setting's value as it is typed.
std::string ValueCell(const Json& value);
// "a=1,b=on", or "defaults".
std::string SettingsCell(const Json& settings);

// Sentences, safe for a terminal, in lines of readable length.
std::string Paragraph(const std::string& text);

}  // namespace tactus
