#pragma once

#include "harness/simulation/chip/models/peripheral.h"

namespace tactus::emu {

// CLOCK and POWER, which share their addresses.
class ClockAndPower final : public Peripheral {
 public:
  static constexpr uint32_t kWatchdogReset = 1U << 1;
  static constexpr uint32_t kSoftwareReset = 1U << 2;
  static constexpr uint32_t kLockupReset = 1U << 3;

  ClockAndPower(const World& world, uint32_t reset_reasons);

  bool crystal_running() const;
  bool usb_regulator_ready() const;
  // The regulator starts when USBD is enabled.
  void SetUsbEnabled(bool enabled);
  uint32_t reset_reasons() const;
  // GPREGRET.
  uint32_t bootloader_request() const;
  void set_bootloader_request(uint32_t value);

 private:
  void BeforeRead(uint32_t offset) override;
  void OnTask(uint32_t offset) override;
  void OnWrite(uint32_t offset, uint32_t value) override;

  const World& world_;
  Delay crystal_;
  Delay regulator_;
  bool regulator_ready_ = false;
};

// Both ports. A pin is numbered 32 times its port plus its index.
class Gpio final : public Peripheral {
 public:
  static constexpr uint32_t kBatteryDividerPin = 14;

  explicit Gpio(const World& world);

  bool Drives(uint32_t pin, bool high) const;
  bool HasHighDrive(uint32_t pin) const;
  bool Listens(uint32_t pin) const;
  // Brings IN and LATCH up to date. Call it whenever the world changes a pin.
  void Sense();

 private:
  void BeforeRead(uint32_t offset) override;
  void OnWrite(uint32_t offset, uint32_t value) override;
  uint32_t ModeOf(uint32_t pin) const;

  const World& world_;
};

class Timer final : public Peripheral {
 public:
  explicit Timer(const World& world);

 private:
  void OnTask(uint32_t offset) override;
  void OnWrite(uint32_t offset, uint32_t value) override;

  const World& world_;
  bool running_ = false;
  uint64_t zero_us_ = 0;
};

class Watchdog final : public Peripheral {
 public:
  explicit Watchdog(const World& world);

  bool is_running() const;
  bool has_expired() const;
  // Whether it has been reloaded since the last call.
  bool TakeReload();

 private:
  void OnTask(uint32_t offset) override;
  void OnWrite(uint32_t offset, uint32_t value) override;

  const World& world_;
  uint64_t reloaded_us_ = 0;
  uint32_t requests_ = 0;
  bool reloaded_ = false;
};

}  // namespace tactus::emu
