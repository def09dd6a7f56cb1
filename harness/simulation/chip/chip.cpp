#include "harness/simulation/chip/chip.h"

#include <fmt/core.h>

#include "harness/device/uf2.h"

namespace tactus::emu {
namespace {

constexpr uint32_t kPeripheralBytes = 0x1000;
constexpr uint32_t kSystemControlStart = 0xE000E000;
constexpr uint32_t kPwmLine = 28;
constexpr uint32_t kPdmLine = 29;
constexpr uint32_t kUsbdLine = 39;

}  // namespace

Chip::Chip(World& world, DataFlash& flash, Watchdog& lent_watchdog, uint32_t reset_reasons)
    : watchdog(lent_watchdog),
      system(kApplicationStart),
      power(world, reset_reasons),
      gpio(world),
      timer(world),
      pdm(world, power, gpio),
      pwm("PWM0", world, gpio),
      second_pwm("PWM1", world, gpio),
      saadc(world, gpio),
      nvmc(flash),
      usbd(world, power, usb_errata) {}

uint32_t Chip::Read(uint32_t address) { return PeripheralAt(address).Read(address % kPeripheralBytes); }

void Chip::Write(uint32_t address, uint32_t value) {
  if (address - DataFlash::kStart < DataFlash::kBytes) return nvmc.Program(address, value);
  if (CycleCounter::Has(address)) return cycle_counter.Write(address, value);
  if (address - kSystemControlStart < kPeripheralBytes) return system.Write(address % kPeripheralBytes, value);
  PeripheralAt(address).Write(address % kPeripheralBytes, value);
}

std::optional<uint32_t> Chip::PendingLine() const {
  if (system.IsEnabled(kPwmLine) && pwm.wants_interrupt()) return kPwmLine;
  if (system.IsEnabled(kPdmLine) && pdm.wants_interrupt()) return kPdmLine;
  if (system.IsEnabled(kUsbdLine) && usbd.wants_interrupt()) return kUsbdLine;
  return std::nullopt;
}

Peripheral& Chip::PeripheralAt(uint32_t address) {
  switch (address - address % kPeripheralBytes) {
    case 0x40000000:
      return power;
    case 0x40007000:
      return saadc;
    case 0x40009000:
      return timer;
    case 0x40010000:
      return watchdog;
    case 0x4001C000:
      return pwm;
    case 0x4001D000:
      return pdm;
    case 0x4001E000:
      return nvmc;
    case 0x40021000:
      return second_pwm;
    case 0x40027000:
      return usbd;
    case 0x4006E000:
      return usb_errata;
    case 0x50000000:
      return gpio;
    default:
      throw Misuse(fmt::format("no register at 0x{:X} is modelled", address));
  }
}

}  // namespace tactus::emu
