#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace tactus::fw::nrf {

// A WS2812 frame as a PWM sequence: one 16-bit entry for each bit, then a long low that makes the LEDs show it.
class Ws2812Sequence {
 public:
  static constexpr size_t kMaxLeds = 500;
  static constexpr uint32_t kTicksPerBit = 20;  // 1.25 us at 16 MHz

  // Returns the number of entries.
  size_t Encode(std::span<const uint8_t> wire_bytes) {
    size_t nibbles = 0;
    for (const uint8_t byte : wire_bytes.first(wire_bytes.size() < kMaxBytes ? wire_bytes.size() : kMaxBytes)) {
      nibbles_[nibbles++] = kNibbles[byte >> 4];
      nibbles_[nibbles++] = kNibbles[byte & 15];
    }
    for (size_t i = 0; i < kLatchNibbles; ++i) nibbles_[nibbles++] = kLowNibble;
    return nibbles * 4;
  }

  const void* entries() const { return nibbles_.data(); }

 private:
  static constexpr size_t kMaxBytes = kMaxLeds * 3;
  static constexpr size_t kLatchNibbles = 60;  // 300 us
  // With its top bit set an entry starts high, and falls after this many ticks.
  static constexpr uint64_t kLow = 0x8000;
  static constexpr uint64_t kZero = kLow | 6;
  static constexpr uint64_t kOne = kLow | 13;
  static constexpr uint64_t kLowNibble = kLow * 0x0001'0001'0001'0001;
  // Four entries each, the highest bit at the lowest address.
  static constexpr auto kNibbles = [] {
    std::array<uint64_t, 16> table{};
    for (size_t nibble = 0; nibble < table.size(); ++nibble) {
      for (int bit = 0; bit < 4; ++bit) table[nibble] = table[nibble] << 16 | ((nibble >> bit & 1) ? kOne : kZero);
    }
    return table;
  }();

  std::array<uint64_t, kMaxBytes * 2 + kLatchNibbles> nibbles_{};
};

}  // namespace tactus::fw::nrf
