#include "harness/base/names.h"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>
#include <optional>
#include <utility>

#include "harness/base/text.h"

namespace tactus {
namespace {

// Nothing for bytes that are not UTF-8.
std::optional<std::string> FoldName(std::string_view name, int options = 0) {
  if (std::ranges::all_of(name, [](unsigned char c) { return c < 0x80; })) return Lowercase(name);
  utf8proc_uint8_t* folded = nullptr;
  const utf8proc_ssize_t size = utf8proc_map(
      reinterpret_cast<const utf8proc_uint8_t*>(name.data()), static_cast<utf8proc_ssize_t>(name.size()), &folded,
      static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_CASEFOLD | options));
  const std::unique_ptr<void, void (*)(void*)> owner(folded, std::free);
  if (size < 0) return std::nullopt;
  return std::string(reinterpret_cast<const char*>(folded), size);
}

std::string FromLatin1(std::string_view name) {
  std::string text;
  for (const char c : name) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte >= 0x80) text += static_cast<char>(0xC0 | byte >> 6);
    text += byte >= 0x80 ? static_cast<char>(0x80 | (byte & 0x3F)) : c;
  }
  return text;
}

}  // namespace

std::string NameAsUtf8(std::string_view name) {
  // Each part of a path has an encoding of its own.
  std::string text;
  while (!name.empty()) {
    const std::string_view part = name.substr(0, std::min(name.find('/'), name.size() - 1) + 1);
    text += FoldName(part) ? std::string(part) : FromLatin1(part);
    name.remove_prefix(part.size());
  }
  return text;
}

std::string NameKey(std::string_view name) { return FoldName(NameAsUtf8(name)).value_or(""); }

std::string SearchKey(std::string_view text) {
  // To Unicode these are letters of their own, not letters with marks.
  constexpr auto kPlainLetters = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"ø", "o"}, {"ł", "l"}, {"đ", "d"}, {"ð", "d"}, {"þ", "th"}, {"æ", "ae"}, {"œ", "oe"}, {"ı", "i"}, {"’", "'"}});
  std::string key = FoldName(NameAsUtf8(text), UTF8PROC_STRIPMARK | UTF8PROC_COMPAT).value_or("");
  for (const auto& [letter, plain] : kPlainLetters) {
    for (size_t at = 0; (at = key.find(letter, at)) != std::string::npos;) key.replace(at, letter.size(), plain);
  }
  return key;
}

}  // namespace tactus
