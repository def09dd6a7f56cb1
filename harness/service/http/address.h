#pragma once

#include <string>
#include <string_view>

namespace tactus {

struct HttpAddress {
  std::string host;  // a name or a number, without brackets
  int port = 0;      // 0 lets the system choose

  std::string Url() const;
};

// "HOST:PORT", "[::1]:PORT", or a port alone for loopback. Throws InputError.
HttpAddress ParseHttpAddress(std::string_view text);

// The host of a Host header, in lower case, without port, brackets or final dot.
std::string HostOfAuthority(std::string_view authority);

bool IsNumericHost(const std::string& host);
bool IsLoopbackHost(const std::string& host);
// 0.0.0.0 or ::, which stand for every address of the machine.
bool IsWildcardHost(const std::string& host);

// The name this machine calls itself, in lower case.
std::string MachineName();

}  // namespace tactus
