#pragma once

#include <span>
#include <string_view>

namespace tactus {

// A file compiled into the program by tactus_embed (cmake/modules.cmake).
struct EmbeddedFile {
  std::string_view name;
  std::string_view bytes;
};

}  // namespace tactus
