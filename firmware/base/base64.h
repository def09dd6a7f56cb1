#pragma once

// Base64 as in RFC 4648, with padding.

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

#include "firmware/base/text_writer.h"

namespace tactus::fw {

void WriteBase64(TextWriter& out, std::span<const std::byte> bytes);

// How many bytes it wrote; nothing when the text is not base64, or they do not fit.
std::optional<size_t> ReadBase64(std::string_view text, std::span<std::byte> bytes);

}  // namespace tactus::fw
