#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "firmware/base/parse.h"
#include "firmware/base/text_writer.h"

namespace tactus::fw {

// Removes exactly `digits` hexadecimal digits, at most eight, from the front of the text.
constexpr std::optional<uint32_t> TakeHex(std::string_view& text, size_t digits) {
  if (text.size() < digits) return std::nullopt;
  uint32_t number = 0;
  for (size_t i = 0; i < digits; ++i) {
    const char c = ToLower(text[i]);
    if ((c < '0' || c > '9') && (c < 'a' || c > 'f')) return std::nullopt;
    number = number << 4 | static_cast<uint32_t>(c <= '9' ? c - '0' : c - 'a' + 10);
  }
  text.remove_prefix(digits);
  return number;
}

inline TextWriter& WriteHex(TextWriter& out, uint32_t number, size_t digits) {
  while (digits-- > 0) out.Text({&"0123456789abcdef"[number >> 4 * digits & 15], 1});
  return out;
}

}  // namespace tactus::fw
