#include "harness/service/hang_warning.h"

#include <fmt/core.h>

#include <chrono>
#include <future>

#include "harness/base/host_clock.h"
#include "harness/base/log.h"
#include "harness/service/http/client.h"

namespace tactus {

std::jthread WarnIfDaemonHangs(const DaemonContact& contact) {
  return std::jthread([contact](const std::stop_token& stop) {
    constexpr double kAskingPeriodS = 5;
    constexpr std::chrono::seconds kPatience(10);
    const HttpRequest question = {
        .method = "GET", .path = "/api/health", .headers = {{kLocalKeyHeader, contact.key}}, .abandoned = stop};
    while (SleepSeconds(kAskingPeriodS, stop)) {
      auto answer = std::async(std::launch::async, [&] { return SendHttpRequest(contact.address, question); });
      if (answer.wait_for(kPatience) == std::future_status::ready) continue;
      LogWarning(fmt::format(
          "the daemon at {} has not answered for {} s, and may hang. If you restart it, it goes on with its queue.",
          contact.address.Url(), kPatience.count()));
      if (answer.get()) LogInfo("The daemon answers again.");
    }
  });
}

}  // namespace tactus
