#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tactus {

// A number with a decimal point or a decimal comma.
std::optional<double> ParseCell(std::string_view cell);

// Also "1.5 s", "0:01.500" and "0:00:01,500".
std::optional<double> ParseTimeCell(std::string_view cell);
inline bool IsTimeCell(std::string_view cell) { return ParseTimeCell(cell).has_value(); }

// Why a cell that ParseTimeCell refuses is no time, as in "'1.2.00' is ...".
std::string WhyNoTime(std::string_view cell);

bool BeginsLikeANumber(std::string_view cell);

// The runs of digits: 3 and 1 in "bar 3 beat 1" or "3.1".
std::vector<double> WholeNumbersIn(std::string_view cell);

// The runs of letters, in lower case: "beat", "time" and "ms" in "beatTime (ms)".
std::vector<std::string> WordsIn(std::string_view cell);

// Whether any of those words is in the list, in which spaces separate them.
bool HasWordOf(std::string_view cell, std::string_view list);

}  // namespace tactus
