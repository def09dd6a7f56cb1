#include "harness/service/http/relayed_head.h"

#include <fmt/core.h>

#include "harness/base/text.h"

namespace tactus {

std::string RelayedHead(std::string_view head, std::string_view ticket, bool is_from_this_machine) {
  const auto next_line = [&head] {
    const std::string_view line = head.substr(0, head.find('\n') + 1);
    head.remove_prefix(line.size());
    return line;
  };
  std::string relayed = fmt::format("{}{}: {}\r\n", next_line(), kTicketHeader, ticket);
  for (std::string_view line = next_line(); !line.empty(); line = next_line()) {
    const std::string name = Lowercase(line.substr(0, line.find(':')));
    if (name == "accept-encoding") {
      if (!is_from_this_machine && line.find("gzip") != std::string_view::npos) relayed += "Accept-Encoding: gzip\r\n";
    } else if (name != "range" && name != kTicketHeader) {
      relayed += line;
    }
  }
  return relayed;
}

}  // namespace tactus
