#pragma once

#include <string_view>

namespace tactus::fw {

inline constexpr std::string_view kFirmwareVersion = "1.1.0";

// The prefix, 12 hex digits and a NUL, written by cmake/build_id.cmake. Tools find an image's id by the prefix.
extern const char kBuildStamp[];
inline constexpr std::string_view kBuildStampPrefix = "TACTUS_BUILD_ID=";

inline std::string_view BuildId() { return kBuildStamp + kBuildStampPrefix.size(); }

}  // namespace tactus::fw
