#include "firmware/boards/nrf52840/boot_record.h"

#include <gtest/gtest.h>

namespace tactus::fw::nrf {
namespace {

TEST(BootRecord, ThreeFailedBootsLeadToTheBootloaderAndThenAFreshStart) {
  BootRecord record{};
  EXPECT_TRUE(record.Begin(ResetCause::kPowerOrButton));
  EXPECT_TRUE(record.Begin(ResetCause::kSoftware));
  EXPECT_TRUE(record.Begin(ResetCause::kWatchdog));
  EXPECT_FALSE(record.Begin(ResetCause::kSoftware));
  EXPECT_TRUE(record.Begin(ResetCause::kSoftware));
}

TEST(BootRecord, FinishedBootsAndButtonPressesNeverAddUp) {
  BootRecord record{};
  for (int boot = 0; boot < 10; ++boot) EXPECT_TRUE(record.Begin(ResetCause::kPowerOrButton));
  for (int boot = 0; boot < 10; ++boot) {
    record.Finish();
    EXPECT_TRUE(record.Begin(ResetCause::kWatchdog));
  }
}

TEST(BootRecord, ALostRecordIsAFreshStartExceptAfterAHang) {
  EXPECT_TRUE(BootRecord{}.Begin(ResetCause::kSoftware));
  EXPECT_FALSE(BootRecord{}.Begin(ResetCause::kWatchdog));
}

}  // namespace
}  // namespace tactus::fw::nrf
