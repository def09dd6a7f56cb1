#include "firmware/app/device.h"
#include "firmware/boards/nrf52840/processor.h"
#include "firmware/boards/nrf52840/supervisor.h"
#include "firmware/boards/nrf52840/xiao_board.h"

namespace tactus::fw {
namespace {

// The image's only variables. The board is global because an interrupt handler takes no argument.
StaticStorage<nrf::XiaoBoard> board_storage;
StaticStorage<Device> device_storage;

void OnMicrophoneInterrupt() { board_storage.get().microphone().OnInterrupt(); }
void OnLedInterrupt() { board_storage.get().leds().OnInterrupt(); }

[[gnu::section(".vectors"), gnu::used]] constexpr auto kVectors = [] {
  VectorTable<nrf::kInterruptCount> table;
  table.interrupts[nrf::kMicrophoneInterrupt.number()] = OnMicrophoneInterrupt;
  table.interrupts[nrf::kLedInterrupt.number()] = OnLedInterrupt;
  return table;
}();

}  // namespace

// The boot stays unfinished, so it counts towards the bootloader.
void OnFault() { nrf::ResetChip(); }

void Main() {
  nrf::InterruptLine::DisableAll();
  nrf::UseVectorTable(&kVectors);
  nrf::UnmaskInterrupts();
  nrf::BeginSupervisedBoot();

  nrf::XiaoBoard& board = board_storage.Construct();
  Device& device = device_storage.Construct(board);
  board.microphone().Start();
  for (;;) {
    const uint32_t start_cycles = nrf::ReadCycleCounter();
    const Device::Work work = device.Step();
    if (work == Device::Work::kHearing) board.BeginCountingFrame();
    if (work == Device::Work::kHearing || work == Device::Work::kDrawing) {
      board.CountCycles(nrf::ReadCycleCounter() - start_cycles);
    }
    const bool board_worked = board.Poll();
    if (work == Device::Work::kNone && !board_worked) board.Sleep();
  }
}

}  // namespace tactus::fw
