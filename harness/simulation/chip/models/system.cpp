#include "harness/simulation/chip/models/system.h"

#include <utility>

namespace tactus::emu {
namespace {

namespace clock_registers {
enum : uint32_t {
  kStartCrystal = 0x000,
  kCrystalStarted = 0x100,
  kResetReasons = 0x400,
  kCrystalStatus = 0x40C,
  kUsbSupply = 0x438,
  kBootloaderRequest = 0x51C,
};
}

namespace gpio_registers {
enum : uint32_t {
  kOut = 0x504,
  kOutSet = 0x508,
  kOutClear = 0x50C,
  kIn = 0x510,
  kLatch = 0x520,
  kMode = 0x700,
  kPortStride = 0x300
};
}

namespace timer_registers {
enum : uint32_t {
  kStart = 0x000,
  kClear = 0x00C,
  kCapture = 0x040,
  kWidth = 0x508,
  kPrescaler = 0x510,
  kValue = 0x540
};
}

namespace watchdog_registers {
enum : uint32_t { kStart = 0, kRunning = 0x400, kTicks = 0x504, kInUse = 0x508, kConfig = 0x50C, kReload = 0x600 };
}

constexpr uint32_t kCrystalInUse = 0x10001;
constexpr uint32_t kChargeStatusPinNumber = 17;

}  // namespace

ClockAndPower::ClockAndPower(const World& world, uint32_t reset_reasons)
    : Peripheral("CLOCK and POWER", {{clock_registers::kStartCrystal},
                                     {clock_registers::kCrystalStarted},
                                     {clock_registers::kResetReasons, reset_reasons},
                                     {clock_registers::kCrystalStatus},
                                     {clock_registers::kUsbSupply},
                                     {clock_registers::kBootloaderRequest}}),
      world_(world) {}

bool ClockAndPower::crystal_running() const { return at(clock_registers::kCrystalStatus) == kCrystalInUse; }
bool ClockAndPower::usb_regulator_ready() const { return world_.cable_plugged && regulator_ready_; }
uint32_t ClockAndPower::reset_reasons() const { return at(clock_registers::kResetReasons); }
uint32_t ClockAndPower::bootloader_request() const { return at(clock_registers::kBootloaderRequest) & 0xFF; }
void ClockAndPower::set_bootloader_request(uint32_t value) { at(clock_registers::kBootloaderRequest) = value; }

void ClockAndPower::SetUsbEnabled(bool enabled) {
  regulator_ready_ = false;
  enabled ? regulator_.Start() : regulator_.Cancel();
}

void ClockAndPower::BeforeRead(uint32_t /*offset*/) {
  if (crystal_.Look()) {
    at(clock_registers::kCrystalStatus) = kCrystalInUse;
    Raise(clock_registers::kCrystalStarted);
  }
  if (regulator_.Look()) regulator_ready_ = true;
  at(clock_registers::kUsbSupply) = (world_.cable_plugged ? 1 : 0) | (usb_regulator_ready() ? 2 : 0);
}

void ClockAndPower::OnTask(uint32_t /*offset*/) { crystal_.Start(); }

void ClockAndPower::OnWrite(uint32_t offset, uint32_t value) {
  Require(offset != clock_registers::kCrystalStatus && offset != clock_registers::kUsbSupply, "a status was written");
  at(offset) = offset == clock_registers::kResetReasons ? at(offset) & ~value : value;
}

Gpio::Gpio(const World& world)
    : Peripheral("GPIO", {{gpio_registers::kOut, 0, 4},
                          {gpio_registers::kOut + gpio_registers::kPortStride, 0, 4},
                          {gpio_registers::kLatch, 0, 2, gpio_registers::kPortStride},
                          {gpio_registers::kMode, 2, 32},
                          {gpio_registers::kMode + gpio_registers::kPortStride, 2, 16}}),
      world_(world) {}

uint32_t Gpio::ModeOf(uint32_t pin) const {
  return at(gpio_registers::kMode + pin / 32 * gpio_registers::kPortStride + pin % 32 * 4);
}

bool Gpio::Drives(uint32_t pin, bool high) const {
  const uint32_t levels = at(gpio_registers::kOut + pin / 32 * gpio_registers::kPortStride);
  return (ModeOf(pin) & 1) != 0 && ((levels >> pin % 32 & 1) != 0) == high;
}

bool Gpio::HasHighDrive(uint32_t pin) const {
  const uint32_t drive = ModeOf(pin) >> 8 & 7;
  return drive == 2 || drive == 3 || drive == 5;  // those with a strong 1
}

bool Gpio::Listens(uint32_t pin) const { return (ModeOf(pin) & 3) == 0; }

// The charger and a button only ever pull their lines down. A line that nothing pulls up reads as low.
void Gpio::Sense() {
  constexpr uint32_t kPins = 48;
  constexpr uint32_t kPullUp = 3;
  constexpr uint32_t kSenseHigh = 2;
  const uint64_t pulled_down = world_.grounded_pins | (world_.charging ? 1U << kChargeStatusPinNumber : 0);
  at(gpio_registers::kIn) = at(gpio_registers::kIn + gpio_registers::kPortStride) = 0;
  for (uint32_t pin = 0; pin < kPins; ++pin) {
    if (!Listens(pin) || (ModeOf(pin) >> 2 & 3) != kPullUp || (pulled_down >> pin & 1) != 0) continue;
    const uint32_t port = pin / 32 * gpio_registers::kPortStride;
    at(gpio_registers::kIn + port) |= 1U << pin % 32;
    if ((ModeOf(pin) >> 16 & 3) == kSenseHigh) at(gpio_registers::kLatch + port) |= 1U << pin % 32;
  }
}

void Gpio::BeforeRead(uint32_t /*offset*/) { Sense(); }

void Gpio::OnWrite(uint32_t offset, uint32_t value) {
  const uint32_t port = (offset - gpio_registers::kOut) / gpio_registers::kPortStride * gpio_registers::kPortStride;
  if (offset - port == gpio_registers::kOutSet) {
    at(port + gpio_registers::kOut) |= value;
  } else if (offset - port == gpio_registers::kOutClear) {
    at(port + gpio_registers::kOut) &= ~value;
  } else if (offset - port == gpio_registers::kLatch) {
    at(offset) &= ~value;
  } else {
    at(offset) = value;
  }
  Sense();
  Require(!Drives(kBatteryDividerPin, true), "P0.14 is high, which can put too much voltage on the battery sense pin");
}

Timer::Timer(const World& world)
    : Peripheral("TIMER1", {{timer_registers::kStart},
                            {timer_registers::kClear},
                            {timer_registers::kCapture, 0, 4},
                            {timer_registers::kWidth},
                            {timer_registers::kPrescaler, 4},
                            {timer_registers::kValue, 0, 4}}),
      world_(world) {}

void Timer::OnTask(uint32_t offset) {
  constexpr uint32_t kMaskOfWidth[] = {0xFFFF, 0xFF, 0xFFFFFF, 0xFFFFFFFF};
  if (offset == timer_registers::kClear || !running_) zero_us_ = world_.now_us;
  if (offset == timer_registers::kStart) running_ = true;
  if (offset < timer_registers::kCapture) return;
  const uint64_t ticks = (world_.now_us - zero_us_) * 16 >> (at(timer_registers::kPrescaler) & 15);
  at(timer_registers::kValue + offset - timer_registers::kCapture) =
      ticks & kMaskOfWidth[at(timer_registers::kWidth) & 3];
}

void Timer::OnWrite(uint32_t offset, uint32_t value) {
  Require(!running_ || offset >= timer_registers::kValue, "it was configured while running");
  at(offset) = value;
}

Watchdog::Watchdog(const World& world)
    : Peripheral("WDT", {{watchdog_registers::kStart},
                         {watchdog_registers::kRunning},
                         {watchdog_registers::kTicks, UINT32_MAX},
                         {watchdog_registers::kInUse, 1},
                         {watchdog_registers::kConfig, 1},
                         {watchdog_registers::kReload, 0, 8}}),
      world_(world) {}

bool Watchdog::is_running() const { return at(watchdog_registers::kRunning) != 0; }

// A watchdog that pauses for sleep is taken never to count.
bool Watchdog::has_expired() const {
  const uint64_t timeout_us = (uint64_t{at(watchdog_registers::kTicks)} + 1) * 1'000'000 / 32'768;
  return is_running() && (at(watchdog_registers::kConfig) & 1) != 0 && world_.now_us - reloaded_us_ >= timeout_us;
}

bool Watchdog::TakeReload() { return std::exchange(reloaded_, false); }

void Watchdog::OnTask(uint32_t /*offset*/) {
  if (!is_running()) reloaded_us_ = world_.now_us;
  at(watchdog_registers::kRunning) = 1;
}

void Watchdog::OnWrite(uint32_t offset, uint32_t value) {
  if (offset < watchdog_registers::kReload) {
    Require(!is_running(), "it was configured while running, and a software reset does not stop it");
    at(offset) = value;
    return;
  }
  Require(value == 0x6E524635, "a reload register was given the wrong value");
  const uint32_t in_use = at(watchdog_registers::kInUse);
  requests_ |= in_use & 1U << (offset - watchdog_registers::kReload) / 4;
  if (requests_ != in_use) return;
  requests_ = 0;
  reloaded_us_ = world_.now_us;
  reloaded_ = true;
}

}  // namespace tactus::emu
