#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "firmware/base/text_writer.h"

namespace tactus::fw {

// Text of up to `Capacity` bytes. The first piece that does not fit is left out, with all that follow it.
template <size_t Capacity>
class FixedText final : public TextWriter {
 public:
  FixedText() = default;
  explicit FixedText(std::string_view text) { Write(text); }

  std::string_view view() const { return {bytes_.data(), size_}; }

 private:
  void Write(std::string_view text) override {
    full_ = full_ || text.size() > Capacity - size_;
    if (full_) return;
    for (const char c : text) bytes_[size_++] = c;
  }

  std::array<char, Capacity> bytes_{};
  size_t size_ = 0;
  bool full_ = false;
};

}  // namespace tactus::fw
