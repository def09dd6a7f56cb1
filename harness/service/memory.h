#pragma once

#include <malloc.h>

// glibc keeps what a job or a decoded track has freed, and an idle daemon should not.

namespace tactus {

inline void ReturnFreeMemory() { ::malloc_trim(0); }

inline void ReturnLargeBlocksAtOnce() {
  ::mallopt(M_MMAP_THRESHOLD, 1 << 20);
  // With a heap for each of the server's threads, each would keep its own leftovers.
  ::mallopt(M_ARENA_MAX, 4);
}

}  // namespace tactus
