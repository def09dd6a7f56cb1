#pragma once

#include <string>
#include <string_view>

// Which build this is. cmake/commit.cmake writes the first three.

namespace tactus {

std::string_view HarnessVersion();
// 12 hex digits. Empty when the sources came with no word of their commit.
std::string_view HarnessCommit();
// Whether the sources differed from that commit.
bool HarnessIsDirty();

// "1.1.0 (commit 1703e52a9c01, dirty)"
std::string HarnessBuild();

}  // namespace tactus
