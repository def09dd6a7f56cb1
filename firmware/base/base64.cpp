#include "firmware/base/base64.h"

#include <array>
#include <cstdint>

namespace tactus::fw {
namespace {

constexpr std::string_view kBase64Digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

constexpr auto kBase64Values = [] {
  std::array<int8_t, 128> values{};
  values.fill(-1);
  for (size_t i = 0; i < kBase64Digits.size(); ++i)
    values[static_cast<uint8_t>(kBase64Digits[i])] = static_cast<int8_t>(i);
  return values;
}();

}  // namespace

void WriteBase64(TextWriter& out, std::span<const std::byte> bytes) {
  const auto byte_at = [&](size_t i) { return i < bytes.size() ? std::to_integer<uint32_t>(bytes[i]) : 0; };
  std::array<char, 128> text{};
  size_t size = 0;
  for (size_t i = 0; i < bytes.size(); i += 3) {
    const uint32_t group = byte_at(i) << 16 | byte_at(i + 1) << 8 | byte_at(i + 2);
    text[size++] = kBase64Digits[group >> 18];
    text[size++] = kBase64Digits[group >> 12 & 63];
    text[size++] = i + 1 < bytes.size() ? kBase64Digits[group >> 6 & 63] : '=';
    text[size++] = i + 2 < bytes.size() ? kBase64Digits[group & 63] : '=';
    if (size < text.size()) continue;
    out.Text({text.data(), size});
    size = 0;
  }
  out.Text({text.data(), size});
}

std::optional<size_t> ReadBase64(std::string_view text, std::span<std::byte> bytes) {
  if (text.size() % 4 != 0) return std::nullopt;
  for (int padding = 0; padding < 2 && text.ends_with('='); ++padding) text.remove_suffix(1);
  if (text.size() * 3 / 4 > bytes.size()) return std::nullopt;
  size_t size = 0;
  uint32_t bits = 0, bit_count = 0;
  for (const char c : text) {
    const auto code = static_cast<uint8_t>(c);
    if (code >= kBase64Values.size() || kBase64Values[code] < 0) return std::nullopt;
    bits = bits << 6 | static_cast<uint8_t>(kBase64Values[code]);
    bit_count += 6;
    if (bit_count < 8) continue;
    bit_count -= 8;
    bytes[size++] = static_cast<std::byte>(bits >> bit_count);
  }
  return size;
}

}  // namespace tactus::fw
