#include "harness/base/log.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <atomic>
#include <cstdio>
#include <memory>

#include "harness/base/text.h"

namespace tactus {
namespace {

std::atomic<bool> status_line_shown = false;

spdlog::logger& Logger() {
  static spdlog::logger logger = [] {
    spdlog::logger created("harness", std::make_shared<spdlog::sinks::stderr_sink_mt>());
    created.set_pattern("%v");
    return created;
  }();
  return logger;
}

void Log(spdlog::level::level_enum level, std::string prefix, std::string_view message) {
  if (status_line_shown) ShowStatusLine("");
  for (const std::string& line : Split(message, '\n')) {
    Logger().log(level, prefix + Printable(line));
    prefix = "  ";
  }
}

}  // namespace

void LogInfo(std::string_view message) { Log(spdlog::level::info, "", message); }
void LogWarning(std::string_view message) { Log(spdlog::level::warn, "warning: ", message); }
void LogError(std::string_view message) { Log(spdlog::level::err, "error: ", message); }

void ShowStatusLine(std::string_view text) {
  status_line_shown = !text.empty();
  std::fputs(("\r\x1B[K" + Printable(text)).c_str(), stderr);
}

void ShowTimeInLog() { Logger().set_pattern("%Y-%m-%d %H:%M:%S %v"); }

}  // namespace tactus
