#pragma once

#include <span>
#include <string_view>

#include "harness/base/embedded_file.h"

namespace tactus {

// The bundle made from web/, and schemas/. Both are compiled in: see this folder's CMakeLists.txt.
std::span<const EmbeddedFile> DashboardFiles();
std::span<const EmbeddedFile> SchemaFiles();

// Empty when there is none.
inline std::string_view DashboardFile(std::string_view name) {
  for (const EmbeddedFile& file : DashboardFiles()) {
    if (file.name == name) return file.bytes;
  }
  return {};
}

}  // namespace tactus
