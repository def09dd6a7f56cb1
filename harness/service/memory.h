#pragma once

#include <thread>

namespace tactus {

// glibc keeps what a job, a decoded track or a long answer has freed, and an idle daemon should not. Until the thread
// is destroyed, such memory goes back to the system within two seconds.
std::jthread KeepReturningFreeMemory();

}  // namespace tactus
