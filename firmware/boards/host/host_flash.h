#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "firmware/settings/flash.h"

namespace tactus::fw {

// NOR flash in memory, whose power can be cut.
class HostFlash final : public Flash {
 public:
  using Image = std::array<uint32_t, kPages * kPageWords>;
  using ModelImage = std::array<uint32_t, kModelPages * kPageWords>;

  HostFlash() {
    image_.fill(UINT32_MAX);
    model_image_.fill(UINT32_MAX);
  }

  uint32_t Read(size_t page, size_t word) const override {
    return page < kPages ? image_[page * kPageWords + word] : model_image_[(page - kPages) * kPageWords + word];
  }
  void Write(size_t page, size_t word, uint32_t value) override;
  void EraseSlice(size_t page) override;
  const uint32_t* model_words() const override { return model_image_.data(); }

  // To preload or read back.
  Image& image() { return image_; }
  ModelImage& model_image() { return model_image_; }
  // Writes and erase slices so far.
  size_t operations() const { return operations_; }

  // That many more operations succeed, the next changes only some of its bits, and the rest do nothing.
  void CutPowerAfter(size_t operations) { cut_at_ = operations_ + operations; }
  void RestorePower();

 private:
  std::span<uint32_t> WordsOf(size_t page);
  // The bits that the next operation manages to change.
  uint32_t BeginOperation();
  uint32_t Noise();

  Image image_;
  ModelImage model_image_;
  std::array<int, kPages + kModelPages> erase_slices_{};
  size_t operations_ = 0;
  std::optional<size_t> cut_at_;
  uint32_t noise_ = 1;
};

}  // namespace tactus::fw
