#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "firmware/settings/device_config.h"

namespace tactus::fw::nrf {

// A WS2812 picture as PWM entries: one of 16 bits for each bit, then a long low that makes the LEDs show it. Those of
// a whole picture would take 48 bytes for each LED, so they are made in pieces, into two halves that take turns.
class Ws2812Stream {
 public:
  static constexpr size_t kMaxStrands = 2;
  static constexpr uint32_t kTicksPerBit = 20;  // 1.25 us at 16 MHz

  // Takes a copy of the bytes, which the strands share equally.
  void Begin(std::span<const uint8_t> wire_bytes, size_t strands) {
    const size_t bytes = std::min(wire_bytes.size(), bytes_.size());
    std::copy_n(wire_bytes.begin(), bytes, bytes_.begin());
    strands_ = strands;
    strand_bytes_ = bytes / strands;
    // An even number of equal pieces, with as little added to the low as that allows.
    const size_t length = strand_bytes_ + kLatchBytes;
    pieces_ = 2 * ((length - 1) / (2 * kMostPieceBytes) + 1);
    piece_bytes_ = (length - 1) / pieces_ + 1;
    next_piece_ = 0;
  }

  bool has_more() const { return next_piece_ < pieces_; }
  // For every strand, into half 0 and half 1 in turn.
  void EncodeNextPiece() {
    const size_t first = std::min(next_piece_ * piece_bytes_, strand_bytes_);
    const size_t count = std::min(piece_bytes_, strand_bytes_ - first);
    for (size_t strand = 0; strand < strands_; ++strand) {
      uint64_t* nibble = halves_[strand][next_piece_ % 2].data();
      for (const uint8_t byte : std::span(bytes_).subspan(strand * strand_bytes_ + first, count)) {
        *nibble++ = kNibbles[byte >> 4];
        *nibble++ = kNibbles[byte & 15];
      }
      std::fill_n(nibble, 2 * (piece_bytes_ - count), kLowNibble);
    }
    ++next_piece_;
  }

  const void* entries(size_t strand, size_t half) const { return halves_[strand][half].data(); }
  size_t entries_per_piece() const { return piece_bytes_ * 8; }
  size_t pieces() const { return pieces_; }

 private:
  // A byte lasts 10 us. Where a piece must be made while another is sent, there are 0.48 ms or more to do it in.
  static constexpr size_t kMostPieceBytes = 96;
  static constexpr size_t kLatchBytes = 30;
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

  using Half = std::array<uint64_t, 2 * kMostPieceBytes>;

  std::array<std::array<Half, 2>, kMaxStrands> halves_{};
  std::array<uint8_t, 3 * kMostLeds> bytes_{};
  size_t strands_ = 0;
  size_t strand_bytes_ = 0;
  size_t piece_bytes_ = 0;
  size_t pieces_ = 0;
  size_t next_piece_ = 0;
};

}  // namespace tactus::fw::nrf
