#include "firmware/console/line_reader.h"

#include <cstdint>

namespace tactus::fw {
namespace {

constexpr uint8_t kControlC = 0x03;
constexpr uint8_t kDeleteKey = 0x7F;
constexpr uint8_t kLastUtf8Byte = 0xF4;

}  // namespace

bool LineReader::Add(char byte) {
  const auto code = static_cast<uint8_t>(byte == '\t' ? ' ' : byte);
  const bool is_text = length_ == 0 ? code > ' ' && code < kDeleteKey : code >= ' ' && code <= kLastUtf8Byte;
  if (code == '\r' || code == '\n') return length_ != 0;
  if (code == kControlC) {
    Clear();
  } else if (code == '\b' || code == kDeleteKey) {
    if (length_ != 0 && !too_long_) --length_;
  } else if (is_text && length_ == kLongestLine) {
    too_long_ = true;
  } else if (is_text) {
    text_[length_++] = static_cast<char>(code);
  }
  return false;
}

void LineReader::Clear() {
  length_ = 0;
  too_long_ = false;
}

}  // namespace tactus::fw
