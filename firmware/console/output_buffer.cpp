#include "firmware/console/output_buffer.h"

#include <algorithm>

namespace tactus::fw {

bool OutputBuffer::Commit() {
  const bool fitted = !overflowed_;
  if (fitted) committed_ = written_;
  written_ = committed_;
  overflowed_ = false;
  return fitted;
}

std::string_view OutputBuffer::Front() const { return {&ring_[first_], std::min(committed_, kCapacity - first_)}; }

void OutputBuffer::Consume(size_t count) {
  first_ = (first_ + count) % kCapacity;
  committed_ -= count;
  written_ -= count;
}

void OutputBuffer::Write(std::string_view text) {
  overflowed_ = overflowed_ || text.size() > kCapacity - written_;
  if (overflowed_) return;
  size_t next = first_ + written_;
  for (const char c : text) ring_[next++ % kCapacity] = c;
  written_ += text.size();
}

}  // namespace tactus::fw
