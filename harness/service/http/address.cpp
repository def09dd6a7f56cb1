#include "harness/service/http/address.h"

#include <arpa/inet.h>
#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <charconv>
#include <climits>
#include <optional>

#include "harness/base/errors.h"
#include "harness/base/text.h"

namespace tactus {
namespace {

template <typename Address>
std::optional<Address> ParseIp(int family, const std::string& host) {
  Address address{};
  return inet_pton(family, host.c_str(), &address) == 1 ? std::optional(address) : std::nullopt;
}

}  // namespace

std::string HttpAddress::Url() const {
  return host.find(':') == std::string::npos ? fmt::format("http://{}:{}/", host, port)
                                             : fmt::format("http://[{}]:{}/", host, port);
}

HttpAddress ParseHttpAddress(std::string_view text) {
  const size_t colon = text.rfind(':');
  const bool has_host = colon != std::string_view::npos;
  const std::string_view digits = has_host ? text.substr(colon + 1) : text;
  uint16_t port = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), port);
  const std::string host = has_host ? HostOfAuthority(text) : "127.0.0.1";
  const bool bare_ipv6 = has_host && !text.starts_with('[') && text.find(':') != colon;
  if (error != std::errc() || end != digits.data() + digits.size() || host.empty() || bare_ipv6) {
    throw InputError(fmt::format("cannot listen on '{}': give HOST:PORT, as in 127.0.0.1:8420 or [::1]:8420", text));
  }
  return {host, port};
}

std::string HostOfAuthority(std::string_view authority) {
  std::string_view host = authority.starts_with('[') ? authority.substr(1, authority.find(']') - 1)
                                                     : authority.substr(0, authority.find(':'));
  if (host.ends_with('.')) host.remove_suffix(1);
  return Lowercase(host);
}

bool IsNumericHost(const std::string& host) {
  return ParseIp<in_addr>(AF_INET, host) || ParseIp<in6_addr>(AF_INET6, host);
}

bool IsLoopbackHost(const std::string& host) {
  if (const auto v4 = ParseIp<in_addr>(AF_INET, host)) return ntohl(v4->s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
  if (const auto v6 = ParseIp<in6_addr>(AF_INET6, host)) return IN6_IS_ADDR_LOOPBACK(&*v6);
  return host == "localhost";
}

bool IsWildcardHost(const std::string& host) { return host == "0.0.0.0" || host == "::"; }

std::string MachineName() {
  std::array<char, HOST_NAME_MAX + 1> name{};
  gethostname(name.data(), name.size() - 1);
  return Lowercase(name.data());
}

}  // namespace tactus
