#pragma once

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace tactus::learn {

#if defined(__x86_64__)

template <typename Work>
[[gnu::target("avx2,fma"), gnu::flatten]] void RunWithAvx2(const Work& work) {
  work();
}

// Runs `work` as compiled for the widest vectors that this processor has. Every 64-bit Arm processor has NEON.
template <typename Work>
void RunWide(const Work& work) {
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return RunWithAvx2(work);
  work();
}

// While it lives, this thread takes tiny numbers for zero. A PC is very slow with them, and gradients die away.
class NoDenormals {
 public:
  NoDenormals() { _mm_setcsr(before_ | kFlushInputsAndResults); }
  ~NoDenormals() { _mm_setcsr(before_); }
  NoDenormals(const NoDenormals&) = delete;
  NoDenormals& operator=(const NoDenormals&) = delete;

 private:
  static constexpr unsigned kFlushInputsAndResults = 0x8040;
  unsigned before_ = _mm_getcsr();
};

#else

template <typename Work>
void RunWide(const Work& work) {
  work();
}

class [[maybe_unused]] NoDenormals {};

#endif

}  // namespace tactus::learn
