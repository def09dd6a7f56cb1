#include "harness/base/parallel.h"

#include <fmt/core.h>
#include <sched.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

#include "harness/base/errors.h"
#include "harness/base/text.h"

namespace tactus {

size_t ThreadCount() {
  constexpr double kMostThreads = 256;
  if (const char* text = std::getenv("TACTUS_THREADS")) {
    const double count = ParseNumber(text).value_or(0);
    if (count < 1 || count > kMostThreads) {
      throw InputError(fmt::format("TACTUS_THREADS is '{}'; it must be from 1 to {}", text, kMostThreads));
    }
    return static_cast<size_t>(count);
  }
  cpu_set_t allowed;
  return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

void ParallelFor(size_t count, const std::function<void(size_t)>& work) {
  std::atomic<size_t> next = 0;
  std::mutex mutex;
  std::exception_ptr failure;
  size_t failed_index = count;
  const auto drain = [&] {
    for (size_t index = next++; index < count; index = next++) {
      try {
        work(index);
      } catch (...) {
        next = count;
        const std::scoped_lock lock(mutex);
        if (index < failed_index) failure = std::current_exception();
        failed_index = std::min(failed_index, index);
      }
    }
  };
  {
    std::vector<std::jthread> threads;
    const size_t thread_count = std::min(count, ThreadCount());
    for (size_t i = 1; i < thread_count; ++i) threads.emplace_back(drain);
    drain();
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace tactus
