#pragma once

#include <cstdint>
#include <string_view>

namespace tactus::fw {

inline constexpr std::string_view kFirmwareVersion = "1.1.0";

// The prefix, 12 hex digits and a NUL, written by cmake/build_id.cmake. Tools find an image's id by the prefix.
extern const char kBuildStamp[];
inline constexpr std::string_view kBuildStampPrefix = "TACTUS_BUILD_ID=";

inline std::string_view BuildId() { return kBuildStamp + kBuildStampPrefix.size(); }

// The git commit that it was built from, written by cmake/commit_stamp.cmake: 12 hex digits, then "-dirty" if the tree
// had other changes. It is empty, and its time (in seconds since 1970) is 0, where that is unknown.
extern const char kCommitStamp[];
extern const int64_t kCommitTime;
inline constexpr std::string_view kCommitStampPrefix = "TACTUS_COMMIT=";

inline std::string_view Commit() { return kCommitStamp + kCommitStampPrefix.size(); }

}  // namespace tactus::fw
