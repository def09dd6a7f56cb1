#include "firmware/boards/arm/runtime.h"

#include <cstring>
#include <string_view>

extern "C" {

extern uint32_t image_data_source[];
extern uint32_t image_data_start[];
extern uint32_t image_data_end[];
extern uint32_t image_bss_start[];
extern uint32_t image_bss_end[];

[[noreturn, gnu::used]] void StartImage() {
  using tactus::fw::AddressOf;
  std::memcpy(image_data_start, image_data_source, AddressOf(image_data_end) - AddressOf(image_data_start));
  std::memset(image_bss_start, 0, AddressOf(image_bss_end) - AddressOf(image_bss_start));
  tactus::fw::Main();
}

// A bootloader jumps here, so the stack pointer is not taken on trust. The FPU goes on (CPACR) before any compiled
// code.
[[gnu::naked]] void ResetHandler() {
  asm(R"(
    ldr r0, =image_stack_top
    mov sp, r0
    ldr r0, =0xE000ED88
    mov r1, #0xF00000
    str r1, [r0]
    dsb
    isb
    b StartImage
    .ltorg
  )");
}

// The C library's abort raises a signal, which would bring in the heap. The C++ library is not linked at all.
void abort() { tactus::fw::OnFault(); }
void __cxa_pure_virtual() { tactus::fw::OnFault(); }

}  // extern "C"

void std::__throw_out_of_range_fmt(const char*, ...) { tactus::fw::OnFault(); }
