#include "harness/cli/progress_line.h"

#include <fmt/core.h>
#include <unistd.h>

#include "harness/base/log.h"
#include "harness/base/text.h"

namespace tactus {

ProgressLine::ProgressLine() : on_terminal_(::isatty(STDERR_FILENO) != 0) {}

ProgressLine::~ProgressLine() {
  if (on_terminal_) ShowStatusLine("");
}

void ProgressLine::Show(const Progress& progress) {
  const auto now = std::chrono::steady_clock::now();
  if (now < next_update_) return;
  next_update_ = now + std::chrono::milliseconds(on_terminal_ ? 100 : 2000);
  const std::string done =
      progress.doing.empty() ? fmt::format("{} of {} done", progress.plays_done, Count(progress.plays_planned, "play"))
                             : fmt::format("{}, {:.0f} % done", progress.doing, 100 * progress.share_done);
  const std::string text =
      fmt::format("Experiment {}: {}, about {} left", progress.id, done, FormatDuration(progress.seconds_left));
  on_terminal_ ? ShowStatusLine(text) : LogInfo(text);
}

}  // namespace tactus
