#include "firmware/settings/json_reader.h"

#include <array>
#include <cstddef>
#include <cstdint>

#include "firmware/base/parse.h"

namespace tactus::fw {
namespace {

constexpr uint32_t kFirstHighSurrogate = 0xD800;
constexpr uint32_t kFirstLowSurrogate = 0xDC00;
constexpr uint32_t kSurrogatesOfEachKind = 0x400;
// The least code point that needs one, two, three and four bytes of UTF-8.
constexpr std::array<uint32_t, 4> kLeastCodeOfLength = {0, 0x80, 0x800, 0x10000};

std::string_view TakePrefix(std::string_view& text, size_t length) {
  const std::string_view prefix(text.data(), length);
  text.remove_prefix(length);
  return prefix;
}

bool IsOneOf(char c, std::string_view characters) { return characters.find(c) != std::string_view::npos; }

std::optional<uint32_t> TakeUnicodeEscape(std::string_view& text) {
  if (text.size() < 6 || !text.starts_with("\\u")) return std::nullopt;
  text.remove_prefix(2);
  uint32_t code = 0;
  for (const char c : TakePrefix(text, 4)) {
    const size_t digit = std::string_view("0123456789abcdef").find(ToLower(c));
    if (digit == std::string_view::npos) return std::nullopt;
    code = code * 16 + static_cast<uint32_t>(digit);
  }
  return code;
}

std::optional<uint32_t> TakeEscapedCharacter(std::string_view& text) {
  if (text.size() >= 2 && IsOneOf(text[1], "\"\\/")) return TakePrefix(text, 2)[1];
  const std::optional<uint32_t> code = TakeUnicodeEscape(text);
  if (!code || *code - kFirstHighSurrogate >= kSurrogatesOfEachKind) return code;
  const uint32_t low = TakeUnicodeEscape(text).value_or(0) - kFirstLowSurrogate;
  if (low >= kSurrogatesOfEachKind) return std::nullopt;
  return kLeastCodeOfLength[3] + (*code - kFirstHighSurrogate) * kSurrogatesOfEachKind + low;
}

std::optional<uint32_t> TakeUtf8Character(std::string_view& text) {
  const auto lead = static_cast<uint8_t>(TakePrefix(text, 1)[0]);
  if (lead < 0x80) return lead;
  const size_t following = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
  if (lead < 0xC0 || lead >= 0xF8 || text.size() < following) return std::nullopt;
  uint32_t code = lead & (0x3FU >> following);
  for (const char c : TakePrefix(text, following)) {
    if ((c & 0xC0) != 0x80) return std::nullopt;
    code = code << 6 | (c & 0x3F);
  }
  return code >= kLeastCodeOfLength[following] ? std::optional(code) : std::nullopt;
}

void WriteUtf8Character(TextWriter& out, uint32_t code) {
  constexpr std::array<uint8_t, 4> kLeadBits = {0, 0xC0, 0xE0, 0xF0};
  size_t following = 3;
  while (code < kLeastCodeOfLength[following]) --following;
  std::array<char, 4> bytes{};
  for (size_t i = following; i > 0; --i, code >>= 6) bytes[i] = static_cast<char>(0x80 | (code & 0x3F));
  bytes[0] = static_cast<char>(kLeadBits[following] | code);
  out.Text({bytes.data(), following + 1});
}

bool IsPrintableCharacter(uint32_t code) {
  const bool is_control = code < ' ' || (code >= 0x7F && code < 0xA0);
  return !is_control && code <= 0x10FFFF && code - kFirstHighSurrogate >= 2 * kSurrogatesOfEachKind;
}

}  // namespace

std::optional<JsonMember> JsonReader::Next() {
  const bool first = !opened_;
  if (first && !Take('{')) return Fail("expected {");
  opened_ = true;
  if (Take('}')) {
    SkipSpace();
    return rest_.empty() ? std::nullopt : Fail("text after the last }");
  }
  if (!first && !Take(',')) return Fail("expected , or }");
  const std::string_view key = TakeString();
  if (key.empty()) return Fail("expected a key in double quotes");
  if (!Take(':')) return Fail("expected :");
  const std::string_view value = TakeValue();
  if (value.empty()) return Fail("expected a value");
  return JsonMember{{key.data() + 1, key.size() - 2}, value};
}

void JsonReader::SkipSpace() {
  while (!rest_.empty() && IsOneOf(rest_.front(), " \t\r\n")) rest_.remove_prefix(1);
}

bool JsonReader::Take(char wanted) {
  SkipSpace();
  if (!rest_.starts_with(wanted)) return false;
  rest_.remove_prefix(1);
  return true;
}

std::string_view JsonReader::TakeString() {
  SkipSpace();
  if (!rest_.starts_with('"')) return {};
  for (size_t i = 1; i < rest_.size(); i += rest_[i] == '\\' ? 2 : 1) {
    if (rest_[i] == '"') return TakePrefix(rest_, i + 1);
  }
  return {};
}

std::string_view JsonReader::TakeNested() {
  const char* const start = rest_.data();
  for (int depth = 0; !rest_.empty();) {
    if (rest_.front() == '"') {
      if (TakeString().empty()) return {};
      continue;
    }
    const char c = TakePrefix(rest_, 1)[0];
    if (IsOneOf(c, "[{")) ++depth;
    if (IsOneOf(c, "]}") && --depth == 0) return {start, rest_.data()};
  }
  return {};
}

std::string_view JsonReader::TakeLiteral() {
  for (const std::string_view word : {"true", "false", "null"}) {
    if (rest_.starts_with(word)) return TakePrefix(rest_, word.size());
  }
  size_t length = 0;
  while (length < rest_.size() && IsOneOf(rest_[length], length == 0 ? "-0123456789" : "+-.0123456789eE")) ++length;
  return TakePrefix(rest_, length);
}

std::string_view JsonReader::TakeValue() {
  SkipSpace();
  if (rest_.starts_with('"')) return TakeString();
  return rest_.starts_with('[') || rest_.starts_with('{') ? TakeNested() : TakeLiteral();
}

std::nullopt_t JsonReader::Fail(std::string_view error) {
  error_ = error;
  return std::nullopt;
}

bool DecodeJsonString(std::string_view value, TextWriter& out) {
  if (value.size() < 2 || !value.starts_with('"')) return false;
  std::string_view text(value.data() + 1, value.size() - 2);
  while (!text.empty()) {
    const std::optional<uint32_t> code = text.starts_with('\\') ? TakeEscapedCharacter(text) : TakeUtf8Character(text);
    if (!code || !IsPrintableCharacter(*code)) return false;
    WriteUtf8Character(out, *code);
  }
  return true;
}

}  // namespace tactus::fw
