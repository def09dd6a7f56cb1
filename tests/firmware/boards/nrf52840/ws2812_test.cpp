#include "firmware/boards/nrf52840/ws2812.h"

#include <gmock/gmock.h>

#include <cstring>
#include <vector>

namespace tactus::fw::nrf {
namespace {

std::vector<uint16_t> EntriesFor(const std::vector<uint8_t>& wire_bytes) {
  Ws2812Sequence sequence;
  std::vector<uint16_t> entries(sequence.Encode(wire_bytes));
  std::memcpy(entries.data(), sequence.entries(), entries.size() * sizeof(uint16_t));
  return entries;
}

TEST(Ws2812Sequence, SendsTheTopBitFirstAndEndsWith300MicrosecondsOfLow) {
  std::vector<uint16_t> expected = {0x800D, 0x800D, 0x8006, 0x8006, 0x8006, 0x800D, 0x8006, 0x8006};
  expected.resize(8 + 240, 0x8000);
  EXPECT_EQ(EntriesFor({0b1100'0100}), expected);
}

TEST(Ws2812Sequence, CutsAFrameThatIsTooLong) {
  EXPECT_EQ(EntriesFor(std::vector<uint8_t>(3000)).size(), Ws2812Sequence::kMaxLeds * 24 + 240);
}

}  // namespace
}  // namespace tactus::fw::nrf
