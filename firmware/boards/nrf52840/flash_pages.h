#pragma once

#include <cstddef>
#include <cstdint>

#include "firmware/settings/flash.h"

namespace tactus::fw::nrf {

// The parts of the chip's own flash that an update with our image leaves alone.
class FlashPages final : public Flash {
 public:
  uint32_t Read(size_t page, size_t word) const override;
  void Write(size_t page, size_t word, uint32_t value) override;
  void EraseSlice(size_t page) override;
  const uint32_t* model_words() const override;
};

}  // namespace tactus::fw::nrf
