#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace tactus::fw {

constexpr char ToLower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

constexpr bool EqualsIgnoringCase(std::string_view a, std::string_view b) {
  if (a.size() != b.size()) return false;
  for (size_t i = 0; i < a.size(); ++i) {
    if (ToLower(a[i]) != ToLower(b[i])) return false;
  }
  return true;
}

// Removes and returns everything up to the first `separator`, which is dropped.
constexpr std::string_view TakeUntil(std::string_view& text, char separator) {
  size_t length = 0;
  while (length < text.size() && text[length] != separator) ++length;
  const std::string_view head(text.data(), length);
  text.remove_prefix(length < text.size() ? length + 1 : length);
  return head;
}

// Digits and nothing else, in a base of up to 16.
constexpr std::optional<uint32_t> ParseUnsigned(std::string_view text, size_t base = 10) {
  if (text.empty()) return std::nullopt;
  uint64_t value = 0;
  for (const char c : text) {
    const size_t digit = std::string_view("0123456789abcdef", base).find(ToLower(c));
    value = value * base + digit;
    if (digit == std::string_view::npos || value > UINT32_MAX) return std::nullopt;
  }
  return static_cast<uint32_t>(value);
}

// A plain decimal such as -12.5, and nothing after it. Digits past the ninth decimal place are ignored.
constexpr std::optional<float> ParseDecimal(std::string_view text) {
  constexpr uint64_t kLargest = 1'000'000'000;
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  uint64_t digits = 0;
  uint64_t scale = 1;
  bool past_point = false;
  bool has_digit = false;
  for (const char c : text) {
    if (c == '.' && !past_point) {
      past_point = true;
      continue;
    }
    if (c < '0' || c > '9') return std::nullopt;
    has_digit = true;
    if (scale == kLargest) continue;
    digits = digits * 10 + static_cast<uint64_t>(c - '0');
    if (past_point) scale *= 10;
    if (!past_point && digits > kLargest) return std::nullopt;
  }
  if (!has_digit) return std::nullopt;
  const float magnitude = static_cast<float>(digits) / static_cast<float>(scale);
  return negative ? -magnitude : magnitude;
}

}  // namespace tactus::fw
