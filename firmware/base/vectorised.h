#pragma once

// Marks a function whose loops the compiler vectorises. On x86-64 it is compiled twice, and the loader picks the AVX2
// copy if the processor can run it. No sum changes its order, so both give the same bits. Every 64-bit Arm processor
// has NEON, so nothing need be chosen there. Clang cannot copy templates, and the thread sanitizer starts too late.
#if defined(__x86_64__) && !defined(__AVX2__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define TACTUS_VECTORISED [[gnu::target_clones("avx2", "default"), gnu::flatten]]
#else
#define TACTUS_VECTORISED
#endif
