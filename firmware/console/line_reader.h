#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace tactus::fw {

// Gathers serial bytes into lines. CR or LF ends a line; blank lines and bytes that cannot be text are skipped.
class LineReader {
 public:
  static constexpr size_t kLongestLine = 767;

  // True when `byte` completed a line, which then stays until Clear.
  bool Add(char byte);
  void Clear();

  std::string_view line() const { return {text_.data(), length_}; }
  bool too_long() const { return too_long_; }

 private:
  std::array<char, kLongestLine> text_{};
  size_t length_ = 0;
  bool too_long_ = false;
};

}  // namespace tactus::fw
