#pragma once

#include <cstddef>
#include <deque>
#include <optional>
#include <string>
#include <string_view>

namespace tactus {

// Cuts a serial byte stream into lines, without their endings. It drops the NUL and 0xFF bytes of line noise, and
// lines longer than kMaxLineBytes.
class LineSplitter {
 public:
  static constexpr size_t kMaxLineBytes = size_t{256} * 1024;

  void Append(std::string_view bytes);
  std::optional<std::string> TakeLine();

  size_t dropped_bytes() const { return dropped_bytes_; }

 private:
  void EndLine();

  std::deque<std::string> lines_;
  std::string partial_;
  bool overlong_ = false;
  size_t dropped_bytes_ = 0;
};

}  // namespace tactus
