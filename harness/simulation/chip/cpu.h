#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>

namespace tactus::emu {

// Whatever answers at addresses that are not plain memory. What it throws comes out of the call that ran the CPU.
class Bus {
 public:
  virtual uint32_t Load(uint32_t address, unsigned bytes) = 0;
  virtual void Store(uint32_t address, unsigned bytes, uint32_t value) = 0;

 protected:
  ~Bus() = default;
};

// A Cortex-M4F core without its interrupt controller. Work is measured in bytes of code executed.
class Cpu {
 public:
  enum class Stop : uint8_t { kAsleep, kReturned, kUnmasked, kPaused, kHalted, kOutOfWork, kFault };

  virtual ~Cpu() = default;

  // The memory must outlive the CPU.
  virtual void MapRam(uint32_t address, std::span<uint8_t> bytes) = 0;
  virtual void MapRom(uint32_t address, std::span<uint8_t> bytes) = 0;
  virtual void MapBus(uint32_t address, uint32_t size) = 0;

  virtual void Reset(uint32_t stack_top, uint32_t entry) = 0;
  // Runs the main program on from where it stopped.
  virtual Stop Resume(bool stop_when_unmasked) = 0;
  // Runs a handler below an exception frame, and leaves the main program's registers as they were.
  virtual Stop Interrupt(uint32_t handler) = 0;
  // From within the Bus.
  virtual void Halt() = 0;

  virtual bool interrupts_masked() const = 0;
  virtual uint64_t work() const = 0;
  virtual void LimitWork(uint64_t limit) = 0;
  // Of the code in the first ROM. They are counted only while a pause is set.
  virtual uint64_t instructions() const = 0;
  // The main program stops with kPaused at the first jump after that count.
  virtual void PauseAt(std::optional<uint64_t> instructions) = 0;
  // The start of the last run of instructions begun.
  virtual uint32_t place() const = 0;
  // What went wrong, after kFault.
  virtual std::string fault() const = 0;
};

// `return_address` is in mapped ROM and holds no code. Throws InputError when there is no Unicorn.
std::unique_ptr<Cpu> OpenCpu(Bus& bus, uint32_t return_address);

}  // namespace tactus::emu
