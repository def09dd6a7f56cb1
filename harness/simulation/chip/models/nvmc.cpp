#include "harness/simulation/chip/models/nvmc.h"

namespace tactus::emu {
namespace {

enum NvmcRegister : uint32_t {
  kNvmcReady = 0x400,
  kNvmcAccess = 0x504,
  kNvmcErasePartly = 0x518,
  kNvmcSliceMs = 0x51C,
  kNvmcCache = 0x540,
};

enum NvmcAccess : uint32_t { kMayWrite = 1, kMayErase = 2 };

constexpr uint32_t kPageEraseMs = 85;
constexpr uint32_t kWordWriteUs = 41;

}  // namespace

Nvmc::Nvmc(DataFlash& flash)
    : Peripheral("NVMC", {{kNvmcReady}, {kNvmcAccess}, {kNvmcErasePartly}, {kNvmcSliceMs, 10}, {kNvmcCache}}),
      flash_(flash) {}

void Nvmc::Program(uint32_t address, uint32_t value) {
  Require(at(kNvmcAccess) == kMayWrite, "flash was written while writing was not enabled");
  Require(flash_.PageAt(address).erased_ms == 0, "a page was written that is only partly erased");
  BeginOperation();
  stall_us_ += kWordWriteUs;
  DataFlash::Word& word = flash_.WordAt(address);
  Require(++word.writes <= 2, "a word was written more than twice between erases");
  word.bits &= value;
}

void Nvmc::BeforeRead(uint32_t /*offset*/) {
  busy_.Look();
  at(kNvmcReady) = busy_.is_running() ? 0 : 1;
}

void Nvmc::OnWrite(uint32_t offset, uint32_t value) {
  Require(!busy_.is_running(), "it was written before READY");
  if (offset == kNvmcAccess) Require(value <= kMayErase, "writing and erasing were enabled together");
  if (offset == kNvmcErasePartly) ErasePartly(value);
  at(offset) = value;
}

void Nvmc::ErasePartly(uint32_t address) {
  Require(at(kNvmcAccess) == kMayErase, "a page was erased while erasing was not enabled");
  Require(address - DataFlash::kStart < DataFlash::kBytes && address % DataFlash::kPageBytes == 0,
          "the erase is not of a page between 0x8A000 and 0xF3FFF");
  Require(at(kNvmcSliceMs) >= 2 && at(kNvmcSliceMs) < 16,
          "an erase slice is under 2 ms, or longer than an audio block");
  BeginOperation();
  stall_us_ += 1000 * at(kNvmcSliceMs);
  DataFlash::Page& page = flash_.PageAt(address);
  // Slices past the 85 ms start another cycle, which has nothing left to erase.
  bool is_blank = true;
  for (const DataFlash::Word& word : page.words) is_blank = is_blank && word.writes == 0;
  page.erased_ms += at(kNvmcSliceMs);
  if (is_blank || page.erased_ms >= kPageEraseMs) {
    page = {};
    return;
  }
  uint32_t noise = page.erased_ms;
  for (DataFlash::Word& word : page.words) {
    noise = noise * 1664525 + 1013904223;
    word.bits |= noise & noise >> 7;
  }
}

void Nvmc::BeginOperation() {
  Require(!busy_.is_running(), "an operation began before READY");
  busy_.Start();
}

}  // namespace tactus::emu
