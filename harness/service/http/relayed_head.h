#pragma once

#include <string>
#include <string_view>

namespace tactus {

// The blank line, and the end of the line before it.
inline constexpr const char* kEndOfHead = "\n\r\n";
// By which the server names a request to the front.
inline constexpr const char* kTicketHeader = "x-tactus-ticket";

// A request's line and headers, as the server behind the front is to see them. httplib would cut any answer to a range
// without saying so, and its Brotli takes a second over a long report. It has no switch for either, so what asks for
// them is left out. Only a client on another machine gains by gzip.
std::string RelayedHead(std::string_view head, std::string_view ticket, bool is_from_this_machine);

}  // namespace tactus
