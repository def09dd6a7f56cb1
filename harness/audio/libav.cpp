#include "harness/audio/libav.h"

#include <dlfcn.h>
#include <fmt/core.h>

#include <stdexcept>

extern "C" {
#include <libavformat/version.h>
}

namespace tactus {
namespace {

void* RequireLoaded(void* loaded) {
  if (loaded == nullptr) throw std::runtime_error(fmt::format("cannot load FFmpeg's libraries: {}", ::dlerror()));
  return loaded;
}

}  // namespace

// A search of libavformat goes on into libavcodec, which it needs.
void* FindInLibav(const char* function_name) {
  static void* const library =
      RequireLoaded(::dlopen("libavformat.so." AV_STRINGIFY(LIBAVFORMAT_VERSION_MAJOR), RTLD_LAZY));
  return RequireLoaded(::dlsym(library, function_name));
}

}  // namespace tactus
