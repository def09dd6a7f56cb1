#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <initializer_list>
#include <set>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

// Models of the nRF52840's peripherals, written from its documentation. They share nothing with the firmware's
// drivers, so a mistake has to be made twice to go unnoticed.
namespace tactus::emu {

// The image did something that the documentation forbids, that cannot work on this board, or that is not modelled.
class Misuse : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline constexpr uint32_t kRamStart = 0x20000000;
inline constexpr uint32_t kRamBytes = 256 * 1024;

// What is around the peripherals, and outlasts a reset.
struct World {
  uint64_t now_us = 0;
  std::vector<uint8_t> ram = std::vector<uint8_t>(kRamBytes);
  bool cable_plugged = true;
  int battery_millivolts = 0;
  bool charging = false;
  uint64_t grounded_pins = 0;     // a bit for each pin that a button joins to ground
  uint64_t stalled_until_us = 0;  // while flash is busy, the processor runs nothing
  // What the image did that may work, but is known to bring trouble. Unlike a Misuse, it does not end the run.
  std::set<std::string> hazards;
};

// Something that takes a moment. Emulated time may stand still while code runs, so it is done at the third look.
class Delay {
 public:
  void Start() { looks_left_ = 3; }
  void Cancel() { looks_left_ = 0; }
  bool is_running() const { return looks_left_ > 0; }
  // True once, when it is done.
  bool Look() {
    if (!is_running()) return false;
    --looks_left_;
    return !is_running();
  }

 private:
  int looks_left_ = 0;
};

struct RegisterGroup {
  uint32_t offset;
  uint32_t reset_value = 0;
  uint32_t count = 1;
  uint32_t stride = 4;
};

// 4 KiB of registers in Nordic's common layout: tasks from 0, events from 0x100, interrupt enables at 0x300.
class Peripheral {
 public:
  // Touching a register that is not listed is a Misuse.
  Peripheral(std::string_view name, std::initializer_list<RegisterGroup> registers);
  virtual ~Peripheral() = default;

  uint32_t Read(uint32_t offset);
  void Write(uint32_t offset, uint32_t value);
  bool wants_interrupt() const;

 protected:
  static constexpr uint32_t kInterruptEnable = 0x300;
  static constexpr RegisterGroup kInterruptRegisters = {kInterruptEnable, 0, 3};
  static constexpr uint32_t kEnable = 0x500;

  virtual void BeforeRead(uint32_t /*offset*/) {}
  virtual void OnTask(uint32_t /*offset*/) {}
  virtual void OnWrite(uint32_t offset, uint32_t value) { at(offset) = value; }

  uint32_t& at(uint32_t offset) { return values_[offset / 4]; }
  uint32_t at(uint32_t offset) const { return values_[offset / 4]; }
  void Raise(uint32_t event) { at(event) = 1; }
  // `complaint` says what the image did if the condition is false.
  void Require(bool condition, std::string_view complaint) const;
  std::span<uint8_t> DmaBuffer(World& world, uint32_t address, uint32_t bytes, uint32_t alignment) const;

 private:
  void RequireModelled(uint32_t offset) const;

  std::string_view name_;
  std::array<uint32_t, 1024> values_{};
  std::bitset<1024> modelled_;
};

}  // namespace tactus::emu
