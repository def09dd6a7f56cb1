#include "firmware/boards/nrf52840/xiao_board.h"

#include <algorithm>

#include "firmware/boards/nrf52840/processor.h"
#include "firmware/boards/nrf52840/supervisor.h"

namespace tactus::fw::nrf {
namespace {

constexpr uint32_t kBlocksUntilStable = 10 * kSampleRateHz / kFrameSamples;
// Some tens of milliseconds, for the host to collect the last reply.
constexpr int kPollsBeforeReboot = 15'000;

// The same text as the bootloader and Arduino firmware give, so a board keeps one identity through all three.
std::array<char, 16> SerialNumberOfChip() {
  uint64_t id = uint64_t{Read("FICR.DEVICEID[1]")} << 32 | Read("FICR.DEVICEID[0]");
  std::array<char, 16> text{};
  for (char& digit : text) {
    digit = "0123456789ABCDEF"[id >> 60];
    id <<= 4;
  }
  return text;
}

}  // namespace

XiaoBoard::XiaoBoard() : serial_number_(SerialNumberOfChip()), health_(HealthAtBoot()), usb_(serial_number()) {
  health_.cycles_per_frame = kCyclesPerSecond / kSampleRateHz * kFrameSamples;
  StartCycleCounter();
  Configure("NVMC.ICACHECNF CACHEEN=Enabled");
  // USB needs the crystal, and without it the sample rate would be out by a per cent or more.
  Trigger("CLOCK.TASKS_HFCLKSTART");
  while (!Is("CLOCK.HFCLKSTAT SRC=Xtal STATE=Running")) {
  }
}

bool XiaoBoard::Poll() {
  FeedWatchdog();
  if (!stable_ && microphone_.queue().recording() >= kBlocksUntilStable) {
    MarkBootStable();
    stable_ = true;
  }
  const bool worked = usb_.Poll();
  if (usb_.bootloader_requested()) Reboot(RebootTarget::kBootloader);
  return worked;
}

// USB only wakes the processor; its interrupt is never taken. Masking closes the gap between looking and sleeping.
void XiaoBoard::Sleep() {
  MaskInterrupts();
  if (!microphone_.queue().HasBlock()) {
    kUsbInterrupt.ClearPending();
    kUsbInterrupt.Enable();
    WaitForInterrupt();
    kUsbInterrupt.Disable();
  }
  UnmaskInterrupts();
}

void XiaoBoard::BeginCountingFrame() {
  ++health_.frames;
  cycles_of_frame_ = 0;
}

void XiaoBoard::CountCycles(uint32_t cycles) {
  cycles_of_frame_ += cycles;
  health_.frame_cycles += cycles;
  health_.worst_frame_cycles = std::max(health_.worst_frame_cycles, cycles_of_frame_);
}

void XiaoBoard::Reboot(RebootTarget target) {
  AwaitLedRefills();
  for (int i = 0; i < kPollsBeforeReboot; ++i) usb_.Poll();
  usb_.Detach();
  FeedWatchdog();
  RestartInto(target);
}

}  // namespace tactus::fw::nrf
