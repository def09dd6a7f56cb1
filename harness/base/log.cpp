#include "harness/base/log.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <memory>

#include "harness/base/text.h"

namespace tactus {
namespace {

spdlog::logger& Logger() {
  static spdlog::logger logger = [] {
    spdlog::logger created("harness", std::make_shared<spdlog::sinks::stderr_sink_mt>());
    created.set_pattern("%v");
    return created;
  }();
  return logger;
}

void Log(spdlog::level::level_enum level, std::string prefix, std::string_view message) {
  for (const std::string& line : Split(message, '\n')) {
    Logger().log(level, prefix + Printable(line));
    prefix = "  ";
  }
}

}  // namespace

void LogInfo(std::string_view message) { Log(spdlog::level::info, "", message); }
void LogWarning(std::string_view message) { Log(spdlog::level::warn, "warning: ", message); }
void LogError(std::string_view message) { Log(spdlog::level::err, "error: ", message); }

void ShowTimeInLog() { Logger().set_pattern("%Y-%m-%d %H:%M:%S %v"); }

}  // namespace tactus
