#pragma once

#include <cstdint>
#include <string_view>

namespace tactus::fw {

// Formats text without a heap or printf, the same on every processor.
class TextWriter {
 public:
  TextWriter& Text(std::string_view text) {
    Write(text);
    return *this;
  }
  TextWriter& Whole(int64_t value);
  // Up to nine decimals. Anything that is not a finite number prints as zero, so JSON stays valid.
  TextWriter& Fixed(float value, int decimals);
  TextWriter& EndLine() { return Text("\r\n"); }

 protected:
  ~TextWriter() = default;

 private:
  virtual void Write(std::string_view text) = 0;
};

}  // namespace tactus::fw
