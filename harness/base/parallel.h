#pragma once

#include <cstddef>
#include <functional>

namespace tactus {

// The cores this process may use, or TACTUS_THREADS when that is set.
size_t ThreadCount();

// Calls `work` for each index below `count`, starting them in order on ThreadCount() threads. After a failure no
// more are started, and the exception of the lowest index is rethrown.
void ParallelFor(size_t count, const std::function<void(size_t)>& work);

}  // namespace tactus
