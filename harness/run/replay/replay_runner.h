#pragma once

#include <memory>

#include "harness/run/runner.h"

namespace tactus {

// The capture need not have been made yet. By the time that it runs, the experiment's row must name it.
std::unique_ptr<Runner> OpenReplayRunner(Database& database, Setup stored, const Setup& capture);

}  // namespace tactus
