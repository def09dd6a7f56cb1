#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace tactus {

std::string_view Trim(std::string_view text);
std::string Lowercase(std::string_view text);

// Trimmed pieces; empty ones are dropped.
std::vector<std::string> Split(std::string_view text, char separator);
std::string Join(std::span<const std::string> pieces, std::string_view separator);

// A finite number and nothing else.
std::optional<double> ParseNumber(std::string_view text);

// " Did you mean 'x'?" for the candidate nearest to `word`, or nothing when none is near.
std::string DidYouMean(std::string_view word, std::span<const std::string> candidates);

// Safe for a terminal: control characters become '?'.
std::string Printable(std::string_view text);

// Quoted if need be, for a command that the user is to paste into a shell.
std::string ShellWord(const std::string& word);

// "45 s", "12 min", "3 h 05 min".
std::string FormatDuration(double seconds);

// "1 play", "2 plays".
std::string Count(size_t count, std::string_view noun);

}  // namespace tactus
