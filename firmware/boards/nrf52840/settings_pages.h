#pragma once

#include <cstddef>
#include <cstdint>

#include "firmware/settings/flash.h"

namespace tactus::fw::nrf {

// Two pages of the chip's own flash that UF2 updates leave alone.
class SettingsPages final : public Flash {
 public:
  uint32_t Read(size_t page, size_t word) const override;
  void Write(size_t page, size_t word, uint32_t value) override;
  void EraseSlice(size_t page) override;
};

}  // namespace tactus::fw::nrf
