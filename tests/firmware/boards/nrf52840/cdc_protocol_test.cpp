#include "firmware/boards/nrf52840/usb/cdc_protocol.h"

#include <gmock/gmock.h>

#include <random>
#include <string>
#include <vector>

namespace tactus::fw::nrf {
namespace {

using ::testing::ElementsAre;
using UsbBytes = std::vector<uint8_t>;

// Plays the controller, and a host that sees every transfer through.
class CdcProtocolTest : public ::testing::Test, private UsbEndpoints {
 protected:
  // Whether the request was accepted. What came back is in reply_ and packet_sizes_.
  bool Request(const SetupPacket& setup, const UsbBytes& data = {}) {
    reply_.clear();
    packet_sizes_.clear();
    answers_.clear();
    protocol_.OnSetup(setup);
    if (protocol_.expects_control_packet()) protocol_.OnControlPacketReceived(data);
    for (size_t taken = 0; taken < packet_sizes_.size(); ++taken) protocol_.OnControlPacketSent();
    return answers_ == std::vector{true};
  }

  bool Configure() { return Request({0x00, 9, 1}); }
  bool SetDtr(bool high) { return Request({0x21, 0x22, high}); }
  bool SetBaud(uint16_t baud) {
    return Request({0x21, 0x20, 0, 0, 7}, {static_cast<uint8_t>(baud), static_cast<uint8_t>(baud >> 8), 0, 0, 0, 0, 8});
  }

  std::string serial_number_ = std::string(31, 'S');  // its descriptor fills one packet exactly
  CdcProtocol protocol_{*this, serial_number_};
  UsbBytes reply_;
  std::vector<size_t> packet_sizes_;
  std::vector<bool> answers_;
  std::vector<std::pair<int, bool>> halts_;
  bool data_enabled_ = false;

 private:
  void SendControlPacket(std::span<const uint8_t> packet) override {
    reply_.insert(reply_.end(), packet.begin(), packet.end());
    packet_sizes_.push_back(packet.size());
  }
  void ExpectControlPacket() override {}
  void AcceptRequest() override { answers_.push_back(true); }
  void RefuseRequest() override { answers_.push_back(false); }
  void EnableDataEndpoints(bool enabled) override { data_enabled_ = enabled; }
  void SetHalt(uint8_t endpoint, bool halted) override { halts_.emplace_back(endpoint, halted); }
};

TEST_F(CdcProtocolTest, RepliesAreCutToTheLengthAskedForAndSplitIntoPackets) {
  ASSERT_TRUE(Request({0x80, 6, 0x0100, 0, 8}));
  EXPECT_THAT(reply_, ElementsAre(18, 1, 0, 2, 0xEF, 2, 1, 64));
  ASSERT_TRUE(Request({0x80, 6, 0x0200, 0, 255}));
  EXPECT_THAT(packet_sizes_, ElementsAre(64, 11));
  ASSERT_TRUE(Request({0x80, 6, 0x0200, 0, 0}));
  EXPECT_TRUE(packet_sizes_.empty());
}

TEST_F(CdcProtocolTest, AFullLastPacketIsFollowedByAnEmptyOneOnlyIfTheHostWantsMore) {
  ASSERT_TRUE(Request({0x80, 6, 0x0303, 0x0409, 255}));
  EXPECT_THAT(packet_sizes_, ElementsAre(64, 0));
  EXPECT_THAT(UsbBytes(reply_.begin(), reply_.begin() + 4), ElementsAre(64, 3, 'S', 0));
  ASSERT_TRUE(Request({0x80, 6, 0x0303, 0x0409, 64}));
  EXPECT_THAT(packet_sizes_, ElementsAre(64));
}

TEST_F(CdcProtocolTest, WhatItDoesNotHaveIsRefused) {
  EXPECT_FALSE(Request({0x80, 6, 0x0600, 0, 10}));  // device qualifier
  EXPECT_FALSE(Request({0x80, 6, 0x03EE, 0, 18}));  // Microsoft's string
  EXPECT_FALSE(Request({0x00, 9, 2}));
  EXPECT_FALSE(SetDtr(true));  // before it is configured
  EXPECT_THAT(answers_, ElementsAre(false));
}

TEST_F(CdcProtocolTest, ThePortIsOpenWhileDtrIsHighAndOpensAgain) {
  ASSERT_TRUE(Configure());
  EXPECT_TRUE(data_enabled_);
  for (const bool high : {true, false, true}) {
    ASSERT_TRUE(SetDtr(high));
    EXPECT_EQ(protocol_.is_open(), high);
  }
  EXPECT_FALSE(protocol_.bootloader_requested());
  protocol_.OnBusReset();
  EXPECT_FALSE(protocol_.is_open());
  ASSERT_TRUE(Request({0x80, 8, 0, 0, 1}));
  EXPECT_THAT(reply_, ElementsAre(0));
}

TEST_F(CdcProtocolTest, OnlyDtrDroppingAt1200BaudAsksForTheBootloader) {
  ASSERT_TRUE(Configure() && SetBaud(1200) && SetDtr(true));
  ASSERT_TRUE(Request({0xA1, 0x21, 0, 0, 7}));
  EXPECT_THAT(reply_, ElementsAre(0xB0, 4, 0, 0, 0, 0, 8));
  ASSERT_TRUE(SetBaud(9600) && SetDtr(false));
  EXPECT_FALSE(protocol_.bootloader_requested());
  ASSERT_TRUE(SetDtr(true) && SetBaud(1200) && SetDtr(false));
  EXPECT_TRUE(protocol_.bootloader_requested());
}

TEST_F(CdcProtocolTest, AnEndpointCanBeHaltedAndFreed) {
  ASSERT_TRUE(Configure() && Request({0x02, 3, 0, 0x82}) && Request({0x82, 0, 0, 0x82, 2}));
  EXPECT_THAT(reply_, ElementsAre(1, 0));
  ASSERT_TRUE(Request({0x02, 1, 0, 0x82}) && Request({0x82, 0, 0, 0x82, 2}));
  EXPECT_THAT(reply_, ElementsAre(0, 0));
  EXPECT_FALSE(Request({0x02, 3, 0, 0x85}));
  EXPECT_THAT(halts_, ElementsAre(std::pair(0x82, true), std::pair(0x82, false)));
}

TEST_F(CdcProtocolTest, AnyRequestGetsOneAnswerAndNoMoreThanItAskedFor) {
  std::mt19937 random(1);
  const auto pick = [&](std::initializer_list<uint16_t> values) { return values.begin()[random() % values.size()]; };
  for (int i = 0; i < 20000; ++i) {
    const SetupPacket setup = {static_cast<uint8_t>(pick({0, 1, 2, 0x21, 0x40, 0x80, 0x81, 0x82, 0xA1})),
                               static_cast<uint8_t>(pick({0, 1, 3, 5, 6, 8, 9, 10, 11, 0x20, 0x21, 0x22, 0x23})),
                               pick({0, 1, 2, 0x100, 0x200, 0x201, 0x300, 0x302, 0x303, 0xFFFF}),
                               pick({0, 1, 2, 0x80, 0x81, 0x82, 0xFFFF}), pick({0, 1, 7, 64, 65, 0xFFFF})};
    Request(setup, UsbBytes(pick({0, 7, 64})));
    const bool answered_by_hardware = setup.type == 0 && setup.request == 5;
    ASSERT_EQ(answers_.size(), answered_by_hardware ? 0 : 1) << "request " << i;
    ASSERT_LE(reply_.size(), setup.length) << "request " << i;
  }
}

}  // namespace
}  // namespace tactus::fw::nrf
