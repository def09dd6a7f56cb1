#pragma once

#include <cstdint>

namespace tactus::fw::nrf {

enum class ResetCause : uint8_t { kPowerOrButton, kWatchdog, kSoftware };

// Counts boots in a row that never became stable. It lives in RAM that nothing initialises, because a watchdog
// reset clears the chip's retention registers.
class BootRecord {
 public:
  static constexpr uint32_t kMaxFailedBoots = 3;

  // False when the firmware should give up and enter the bootloader.
  bool Begin(ResetCause cause) {
    const bool intact = seal_ == (unfinished_ ^ kSeal);
    const uint32_t failed = intact && cause != ResetCause::kPowerOrButton ? unfinished_ : 0;
    // RAM is not promised to outlast a watchdog reset. Where it does not, hangs cannot be counted, so one is enough.
    const bool give_up = failed >= kMaxFailedBoots || (!intact && cause == ResetCause::kWatchdog);
    Store(give_up ? 0 : failed + 1);
    return !give_up;
  }

  // This boot has run long enough, or is ending on purpose.
  void Finish() { Store(0); }

 private:
  static constexpr uint32_t kSeal = 0x7AC705B0;

  void Store(uint32_t unfinished) {
    unfinished_ = unfinished;
    seal_ = unfinished ^ kSeal;
  }

  uint32_t unfinished_;
  uint32_t seal_;
};

}  // namespace tactus::fw::nrf
