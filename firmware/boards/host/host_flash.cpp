#include "firmware/boards/host/host_flash.h"

namespace tactus::fw {

void HostFlash::Write(size_t page, size_t word, uint32_t value) { WordsOf(page)[word] &= value | ~BeginOperation(); }

void HostFlash::EraseSlice(size_t page) {
  const uint32_t reached = BeginOperation();
  if (reached == 0) return;
  erase_slices_[page] = (erase_slices_[page] + 1) % kEraseSlices;
  const bool finished = erase_slices_[page] == 0;
  for (uint32_t& word : WordsOf(page)) {
    // Until the last slice, a few bits give way at a time.
    word |= reached & (finished ? UINT32_MAX : 1U << (Noise() >> 27));
  }
}

void HostFlash::RestorePower() {
  cut_at_.reset();
  erase_slices_ = {};
}

std::span<uint32_t> HostFlash::WordsOf(size_t page) {
  return {page < kPages ? &image_[page * kPageWords] : &model_image_[(page - kPages) * kPageWords], kPageWords};
}

uint32_t HostFlash::BeginOperation() {
  const size_t index = operations_++;
  if (!cut_at_ || index < *cut_at_) return UINT32_MAX;
  return index == *cut_at_ ? Noise() : 0;
}

uint32_t HostFlash::Noise() { return noise_ = noise_ * 1664525 + 1013904223; }

}  // namespace tactus::fw
