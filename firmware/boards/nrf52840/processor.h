#pragma once

#include <cstdint>
#include <initializer_list>

#include "firmware/boards/nrf52840/registers.h"

// The registers that ARM defines for every Cortex-M4; Nordic's SVD file leaves them out.
namespace tactus::fw::nrf {

inline constexpr uint32_t kInterruptCount = 48;

class InterruptLine {
 public:
  consteval InterruptLine(const char* peripheral) : number_(LookUp(kInterruptNumbers, peripheral)) {}

  constexpr uint32_t number() const { return number_; }
  void Enable() const { SetBit(kSetEnable); }
  void Disable() const { SetBit(kClearEnable); }
  // The line is pending again at once if its peripheral still asks.
  void ClearPending() const { SetBit(kClearPending); }

  static void DisableAll() {
    for (const uint32_t address : {kClearEnable, kClearEnable + 4, kClearPending, kClearPending + 4}) {
      WriteWord(address, ~0U);
    }
  }

 private:
  static constexpr uint32_t kSetEnable = 0xE000E100;
  static constexpr uint32_t kClearEnable = 0xE000E180;
  static constexpr uint32_t kClearPending = 0xE000E280;

  void SetBit(uint32_t first_register) const {
    WriteWord(first_register + number_ / 32 * 4, 1U << number_ % 32);
    FinishMemoryAccesses();
  }

  uint32_t number_;
};

inline constexpr InterruptLine kLedInterrupt = "PWM0";
inline constexpr InterruptLine kMicrophoneInterrupt = "PDM";
inline constexpr InterruptLine kUsbInterrupt = "USBD";

inline void MaskInterrupts() { asm volatile("cpsid i" ::: "memory"); }
inline void UnmaskInterrupts() { asm volatile("cpsie i" ::: "memory"); }
// Returns when an enabled line is pending, masked or not.
inline void WaitForInterrupt() { asm volatile("dsb\n wfi" ::: "memory"); }

inline constexpr uint32_t kCyclesPerSecond = 64'000'000;

inline void StartCycleCounter() {
  constexpr uint32_t kDemcr = 0xE000EDFC;
  constexpr uint32_t kTraceEnable = 1U << 24;
  constexpr uint32_t kDwtControl = 0xE0001000;
  WriteWord(kDemcr, ReadWord(kDemcr) | kTraceEnable);
  WriteWord(kDwtControl, ReadWord(kDwtControl) | 1);
}

// It wraps in 67 s.
inline uint32_t ReadCycleCounter() {
  constexpr uint32_t kDwtCycleCount = 0xE0001004;
  return ReadWord(kDwtCycleCount);
}

inline void UseVectorTable(const void* table) {
  constexpr uint32_t kVtor = 0xE000ED08;
  WriteWord(kVtor, AddressOf(table));
  FinishMemoryAccesses();
}

[[noreturn]] inline void ResetChip() {
  constexpr uint32_t kAircr = 0xE000ED0C;
  constexpr uint32_t kKeyAndResetRequest = 0x05FA0004;
  FinishMemoryAccesses();
  WriteWord(kAircr, kKeyAndResetRequest);
  for (;;) FinishMemoryAccesses();
}

}  // namespace tactus::fw::nrf
