#pragma once

#include <string_view>

namespace tactus {

// Messages for people, on standard error. spdlog does the work; its headers stay out of the callers.
void LogInfo(std::string_view message);
void LogWarning(std::string_view message);
void LogError(std::string_view message);

// For a terminal: a line that the next status or message replaces. An empty one clears it.
void ShowStatusLine(std::string_view text);

// A daemon's lines carry the time; a command's do not.
void ShowTimeInLog();

}  // namespace tactus
