#pragma once

#include <chrono>

#include "harness/run/session.h"

namespace tactus {

// An experiment's progress on standard error: one line rewritten on a terminal, a line now and then in a log.
class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  void Show(const Progress& progress);

 private:
  bool on_terminal_;
  std::chrono::steady_clock::time_point next_update_;
};

}  // namespace tactus
