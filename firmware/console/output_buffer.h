#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "firmware/base/text_writer.h"

namespace tactus::fw {

// Text waiting for the serial port. What is written between two commits is kept whole or not at all.
class OutputBuffer final : public TextWriter {
 public:
  static constexpr size_t kCapacity = 2048;

  // False when the text since the last commit did not fit, and was dropped.
  bool Commit();

  size_t size() const { return committed_; }
  // The oldest committed bytes: not always all of them.
  std::string_view Front() const;
  void Consume(size_t count);

 private:
  void Write(std::string_view text) override;

  std::array<char, kCapacity> ring_{};
  size_t first_ = 0;
  size_t committed_ = 0;
  size_t written_ = 0;  // includes the committed bytes
  bool overflowed_ = false;
};

}  // namespace tactus::fw
