#include "firmware/boards/nrf52840/flash_pages.h"

#include "firmware/boards/nrf52840/led_strip.h"
#include "firmware/boards/nrf52840/registers.h"

namespace tactus::fw::nrf {
namespace {

// Below the Arduino core's file system (0xED000), so that stock firmware finds its own settings again.
constexpr uint32_t kFirstPageAddress = 0xEA000;
// Above the largest image that image.ld allows.
constexpr uint32_t kFirstModelAddress = 0x8A000;
static_assert(kFirstModelAddress + Flash::kModelPages * Flash::kPageWords * sizeof(uint32_t) == kFirstPageAddress);
static_assert(Flash::kEraseSlices * Flash::kEraseSliceMs >= 85, "the slices must add up to a page's erase time");

// Wrapped, so that no mistake elsewhere can reach the bootloader.
uint32_t WordAddress(size_t page, size_t word) {
  const size_t place = page < Flash::kPages ? Flash::kModelPages + page : (page - Flash::kPages) % Flash::kModelPages;
  return kFirstModelAddress + (place * Flash::kPageWords + word % Flash::kPageWords) * sizeof(uint32_t);
}

void SetAccessWhenReady(Fields access) {
  FinishMemoryAccesses();
  while (!Is("NVMC.READY READY=Ready")) {
  }
  Configure(access);
  FinishMemoryAccesses();
}

}  // namespace

uint32_t FlashPages::Read(size_t page, size_t word) const { return ReadWord(WordAddress(page, word)); }

// NOLINTNEXTLINE(performance-no-int-to-ptr): a model is run where it lies in the flash.
const uint32_t* FlashPages::model_words() const { return reinterpret_cast<const uint32_t*>(kFirstModelAddress); }

void FlashPages::Write(size_t page, size_t word, uint32_t value) {
  SetAccessWhenReady("NVMC.CONFIG WEN=Wen");
  WriteWord(WordAddress(page, word), value);
  SetAccessWhenReady("NVMC.CONFIG WEN=Ren");
}

void FlashPages::EraseSlice(size_t page) {
  AwaitLedRefills();
  Configure("NVMC.ERASEPAGEPARTIALCFG DURATION", kEraseSliceMs);
  SetAccessWhenReady("NVMC.CONFIG WEN=Een");
  nrf::Write("NVMC.ERASEPAGEPARTIAL", WordAddress(page, 0));
  SetAccessWhenReady("NVMC.CONFIG WEN=Ren");
}

}  // namespace tactus::fw::nrf
