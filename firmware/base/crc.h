#pragma once

// CRC-32 as in IEEE 802.3 and zlib, of whole words taken as little-endian bytes, with a table of one nibble.

#include <array>
#include <cstddef>
#include <cstdint>

namespace tactus::fw {

inline constexpr auto kCrcOfNibble = [] {
  std::array<uint32_t, 16> table{};
  for (uint32_t nibble = 0; nibble < table.size(); ++nibble) {
    uint32_t crc = nibble;
    for (int bit = 0; bit < 4; ++bit) crc = crc >> 1 ^ ((crc & 1) != 0 ? 0xEDB88320 : 0);
    table[nibble] = crc;
  }
  return table;
}();

// `earlier` is the CRC of any words that came before these.
template <typename WordAt>
uint32_t CrcOfWords(size_t count, WordAt word_at, uint32_t earlier = 0) {
  uint32_t crc = ~earlier;
  for (size_t i = 0; i < count; ++i) {
    crc ^= word_at(i);
    for (int nibble = 0; nibble < 8; ++nibble) crc = crc >> 4 ^ kCrcOfNibble[crc & 15];
  }
  return ~crc;
}

}  // namespace tactus::fw
