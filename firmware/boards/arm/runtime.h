#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
#include <utility>

// What a Cortex-M4F program needs before and beneath its own code. sections.ld places these.
extern "C" {
extern uint32_t image_stack_bottom[];
extern uint32_t image_stack_top[];
[[noreturn]] void ResetHandler();
}

namespace tactus::fw {

// Each image defines both. Main runs with the FPU on and memory initialised.
[[noreturn]] void Main();
[[noreturn]] void OnFault();

using InterruptHandler = void (*)();

template <size_t Interrupts>
struct VectorTable {
  constexpr VectorTable() {
    for (InterruptHandler& handler : exceptions) handler = OnFault;
    for (InterruptHandler& handler : interrupts) handler = OnFault;
  }

  const uint32_t* stack_top = image_stack_top;
  InterruptHandler reset = ResetHandler;
  InterruptHandler exceptions[14]{};
  InterruptHandler interrupts[Interrupts]{};
};

// Both keep the compiler from moving other memory accesses across them, which DMA buffers depend on.
inline uint32_t ReadWord(uint32_t address) {
  uint32_t value;
  asm volatile("ldr %0, [%1]" : "=r"(value) : "r"(address) : "memory");
  return value;
}

inline void WriteWord(uint32_t address, uint32_t value) {
  asm volatile("str %0, [%1]" : : "r"(value), "r"(address) : "memory");
}

inline uint32_t AddressOf(const void* pointer) { return reinterpret_cast<uintptr_t>(pointer); }

inline void FinishMemoryAccesses() { asm volatile("dsb\n isb" ::: "memory"); }

// Room for an object that is too big for the stack. It costs no flash, and the object is never destroyed.
template <typename T>
class StaticStorage {
 public:
  template <typename... Arguments>
  T& Construct(Arguments&&... arguments) {
    return *new (bytes_) T(std::forward<Arguments>(arguments)...);
  }
  T& get() { return *std::launder(reinterpret_cast<T*>(bytes_)); }

 private:
  alignas(T) std::byte bytes_[sizeof(T)];
};

}  // namespace tactus::fw
