#pragma once

#include <cstdint>
#include <string_view>

#include "firmware/base/text_writer.h"

namespace tactus::fw {

// Writes one JSON object, member by member. Keys need no escaping.
class JsonWriter {
 public:
  enum class Style : uint8_t { kOneLine, kMemberToALine };

  explicit JsonWriter(TextWriter& out, Style style = Style::kOneLine) : out_(out), style_(style) { out_.Text("{"); }

  JsonWriter& Whole(std::string_view key, int64_t value);
  JsonWriter& Fixed(std::string_view key, float value, int decimals);
  JsonWriter& Bool(std::string_view key, bool value);
  JsonWriter& String(std::string_view key, std::string_view value);
  // The caller writes the value.
  TextWriter& Key(std::string_view key);

  // Starts an object inside this one.
  JsonWriter& Open(std::string_view key);
  JsonWriter& Close();
  // Closes the outermost object and ends the line.
  void EndLine() { Close().out_.EndLine(); }

 private:
  TextWriter& out_;
  Style style_;
  bool has_members_ = false;
};

}  // namespace tactus::fw
