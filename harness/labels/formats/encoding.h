#pragma once

#include <string>
#include <string_view>

namespace tactus {

// A text file's bytes as UTF-8 with no byte-order mark. UTF-16 and UTF-32 are recognised with or without one; the
// bytes of other encodings pass through. Throws InputError, naming `source`, for a file that is not text.
std::string DecodeText(std::string_view bytes, std::string_view source);

}  // namespace tactus
