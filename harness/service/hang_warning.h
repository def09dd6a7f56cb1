#pragma once

#include <thread>

#include "harness/service/daemon_file.h"

namespace tactus {

// Says in the log when the daemon stops answering, and when it answers again, for as long as the thread is kept. A
// command's own requests cannot tell: planning may rightly take minutes.
std::jthread WarnIfDaemonHangs(const DaemonContact& contact);

}  // namespace tactus
