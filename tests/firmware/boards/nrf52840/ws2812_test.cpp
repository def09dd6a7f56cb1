#include "firmware/boards/nrf52840/ws2812.h"

#include <gmock/gmock.h>

#include <cstring>
#include <vector>

namespace tactus::fw::nrf {
namespace {

std::vector<uint16_t> EntriesFor(const std::vector<uint8_t>& wire_bytes, size_t strands = 1, size_t strand = 0) {
  Ws2812Stream stream;
  stream.Begin(wire_bytes, strands);
  std::vector<uint16_t> entries(stream.pieces() * stream.entries_per_piece());
  for (size_t piece = 0; stream.has_more(); ++piece) {
    stream.EncodeNextPiece();
    std::memcpy(&entries.at(piece * stream.entries_per_piece()), stream.entries(strand, piece % 2),
                stream.entries_per_piece() * sizeof(uint16_t));
  }
  EXPECT_EQ(stream.pieces() % 2, 0);
  return entries;
}

TEST(Ws2812Stream, SendsTheTopBitFirstAndEndsWith300MicrosecondsOfLowAtAnyLength) {
  const std::vector<uint16_t> of_byte = {0x800D, 0x800D, 0x8006, 0x8006, 0x8006, 0x800D, 0x8006, 0x8006};
  for (size_t leds = 1; leds <= kMostLeds; leds += 1 + leds / 50) {
    const std::vector<uint16_t> entries = EntriesFor(std::vector<uint8_t>(3 * leds, 0b1100'0100));
    ASSERT_THAT(entries.size() - 24 * leds, ::testing::AllOf(::testing::Ge(240), ::testing::Le(520))) << leds;
    for (size_t i = 0; i < entries.size(); ++i) ASSERT_EQ(entries[i], i < 24 * leds ? of_byte[i % 8] : 0x8000) << leds;
  }
}

TEST(Ws2812Stream, CutsAFrameThatIsTooLong) {
  EXPECT_EQ(EntriesFor(std::vector<uint8_t>(4000)), EntriesFor(std::vector<uint8_t>(3 * kMostLeds)));
}

TEST(Ws2812Stream, GivesEachStrandItsHalfAndItsOwnEnd) {
  EXPECT_EQ(EntriesFor({1, 2, 3, 4}, 2, 0), EntriesFor({1, 2}));
  EXPECT_EQ(EntriesFor({1, 2, 3, 4}, 2, 1), EntriesFor({3, 4}));
}

TEST(Ws2812Stream, NeedsLittleMemory) { EXPECT_LT(sizeof(Ws2812Stream), 10'000); }

}  // namespace
}  // namespace tactus::fw::nrf
