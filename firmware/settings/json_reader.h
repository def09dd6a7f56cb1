#pragma once

#include <optional>
#include <string_view>

#include "firmware/base/text_writer.h"

namespace tactus::fw {

struct JsonMember {
  std::string_view key;    // between its quotes
  std::string_view value;  // as written, with its quotes or brackets
};

// Walks the members of one JSON object without a heap or recursion. Of a nested value it only finds the end.
class JsonReader {
 public:
  explicit JsonReader(std::string_view text) : rest_(text) {}

  // Empty at the end of the object, or at a mistake.
  std::optional<JsonMember> Next();
  // What was wrong, or nothing.
  std::string_view error() const { return error_; }

 private:
  void SkipSpace();
  bool Take(char wanted);
  // These return the text they took, which is empty when it is not valid.
  std::string_view TakeString();
  std::string_view TakeNested();
  std::string_view TakeLiteral();
  std::string_view TakeValue();
  std::nullopt_t Fail(std::string_view error);

  std::string_view rest_;
  std::string_view error_;
  bool opened_ = false;
};

// Writes the characters of a quoted JSON string one by one, as UTF-8. False for any other value or a bad character.
bool DecodeJsonString(std::string_view value, TextWriter& out);

}  // namespace tactus::fw
