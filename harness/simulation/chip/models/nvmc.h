#pragma once

#include <array>
#include <utility>

#include "harness/simulation/chip/models/peripheral.h"

namespace tactus::emu {

// The pages that our firmware may write: those of models, and the ten that no update touches. They outlast a reset and
// a power cut.
struct DataFlash {
  static constexpr uint32_t kStart = 0x8A000;
  static constexpr uint32_t kPageBytes = 4096;
  static constexpr uint32_t kBytes = 0xF4000 - kStart;

  struct Word {
    uint32_t bits = UINT32_MAX;
    int writes = 0;  // since it was erased
  };
  struct Page {
    std::array<Word, kPageBytes / 4> words;
    uint32_t erased_ms = 0;  // of an erase that is not complete
  };

  Page& PageAt(uint32_t address) { return pages[(address - kStart) / kPageBytes]; }
  Word& WordAt(uint32_t address) { return PageAt(address).words[address % kPageBytes / 4]; }

  std::vector<Page> pages = std::vector<Page>(kBytes / kPageBytes);
};

// The flash controller. ERASEPAGE is left out: it stops the CPU for 85 ms, and sound would be lost.
class Nvmc final : public Peripheral {
 public:
  explicit Nvmc(DataFlash& flash);

  // A store to DataFlash.
  void Program(uint32_t address, uint32_t value);
  // For how long the operations since the last call stop the processor.
  uint32_t TakeStallUs() { return std::exchange(stall_us_, 0); }

 private:
  void BeforeRead(uint32_t offset) override;
  void OnWrite(uint32_t offset, uint32_t value) override;
  void ErasePartly(uint32_t address);
  void BeginOperation();

  DataFlash& flash_;
  Delay busy_;
  uint32_t stall_us_ = 0;
};

}  // namespace tactus::emu
