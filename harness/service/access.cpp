#include "harness/service/access.h"

#include <fmt/core.h>
#include <sys/random.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdint>

#include "harness/base/errors.h"
#include "harness/base/hash.h"
#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/service/assets.h"
#include "harness/service/daemon_file.h"
#include "harness/service/http/address.h"
#include "harness/service/http/responses.h"

namespace tactus {
namespace {

constexpr size_t kMinTokenLength = 16;
constexpr size_t kMaxTokenLength = 256;
constexpr const char* kFirstReleaseCookie = "tactus_token";
constexpr int kCookieLifeS = 365 * 24 * 3600;

std::string NewLocalKey() {
  std::array<uint64_t, 2> bits{};
  if (::getentropy(bits.data(), sizeof bits) != 0) throw std::runtime_error("the system has no random numbers");
  return fmt::format("{:016x}{:016x}", bits[0], bits[1]);
}

// Takes as long wherever the first difference is.
bool IsSameSecret(std::string_view given, std::string_view secret) {
  if (secret.empty() || given.size() != secret.size()) return false;
  int difference = 0;
  for (size_t i = 0; i < secret.size(); ++i) difference |= given[i] ^ secret[i];
  return difference == 0;
}

void CheckToken(const std::string& token) {
  const auto fits_a_header = [](unsigned char c) {
    return std::isalnum(c) != 0 || std::string_view("-._~+/=").find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (token.size() < kMinTokenLength || token.size() > kMaxTokenLength || !std::ranges::all_of(token, fits_a_header)) {
    throw InputError(fmt::format("the token must be {} to {} letters, digits or -._~+/= characters", kMinTokenLength,
                                 kMaxTokenLength));
  }
}

// Browsers say which page sent a request. Another site may link to the dashboard, and no more.
bool IsFromAnotherSite(const HttpRequest& request) {
  if (request.headers.contains("origin")) {
    const std::string origin = Lowercase(request.headers.at("origin"));
    const std::string host = Lowercase(FieldOf(request.headers, "host"));
    if (origin != "http://" + host && origin != "https://" + host) return true;
  }
  const std::string site = FieldOf(request.headers, "sec-fetch-site");
  const bool is_link = request.method == "GET" && request.path == "/";
  return (site == "cross-site" || site == "same-site") && !is_link;
}

std::string TokenCookie(const std::string& name, const std::string& token, int life_s) {
  return fmt::format("{}={}; Path=/; Max-Age={}; HttpOnly; SameSite=Lax", name, token, life_s);
}

HttpResponse AskForToken(const HttpRequest& request, bool was_wrong) {
  HttpResponse response = ErrorResponse(http_status::kUnauthorized, "send the token as 'Authorization: Bearer TOKEN'");
  if (request.path == "/") {
    response.content_type = "text/html; charset=utf-8";
    response.body = DashboardFile("sign-in.html");
    constexpr std::string_view kHidden = " hidden";
    if (was_wrong) response.body.erase(response.body.find(kHidden), kHidden.size());
    // The page is fixed text, and can load no style sheet without the token.
    response.headers["Content-Security-Policy"] =
        "default-src 'none'; style-src 'unsafe-inline'; img-src data:; form-action 'self'; frame-ancestors 'none'";
  }
  response.headers["WWW-Authenticate"] = "Bearer";
  return response;
}

}  // namespace

AccessPolicy::AccessPolicy(const std::string& listen_host, std::string token,
                           const std::vector<std::string>& allowed_hosts)
    : loopback_only_(IsLoopbackHost(listen_host)), token_(std::move(token)), local_key_(NewLocalKey()) {
  // Another name on loopback means a proxy in front, and so other machines.
  if (token_.empty() && (!loopback_only_ || !allowed_hosts.empty())) {
    throw InputError(
        fmt::format("other machines could reach {}, so it needs a token: give --token-file FILE or set TACTUS_TOKEN.\n"
                    "To make one: head -c 24 /dev/urandom | base64 > FILE",
                    loopback_only_ ? allowed_hosts.front() : listen_host));
  }
  if (!token_.empty()) CheckToken(token_);
  for (const std::string& name : allowed_hosts) host_names_.push_back(HostOfAuthority(name));
  if (loopback_only_) return;
  host_names_.push_back(listen_host);
  for (const char* domain : {"", ".local", ".lan", ".home.arpa"}) host_names_.push_back(MachineName() + domain);
}

std::optional<HttpResponse> AccessPolicy::Refuse(const HttpRequest& request) const {
  if (!KnowsHost(HostOfAuthority(FieldOf(request.headers, "host")))) {
    return ErrorResponse(http_status::kForbidden, "the daemon does not answer to this host name; see --allow-host");
  }
  if (IsFromAnotherSite(request)) {
    return ErrorResponse(http_status::kForbidden, "requests from other sites' pages are refused");
  }
  const bool is_sign_in = request.method == "POST" && request.path == "/";
  if (token_.empty() || is_sign_in || HasToken(request) || IsLocalCommand(request)) return std::nullopt;
  return AskForToken(request, false);
}

HttpResponse AccessPolicy::SignIn(const HttpRequest& request) const {
  if (!token_.empty() && !IsSameSecret(Trim(FieldOf(request.form, "token")), token_)) return AskForToken(request, true);
  HttpResponse response{.status = http_status::kSeeOther, .headers = {{"Location", "/"}}};
  response.headers["Set-Cookie"] = TokenCookie(CookieName(request), token_, kCookieLifeS);
  return response;
}

HttpResponse AccessPolicy::SignOut(const HttpRequest& request) const {
  HttpResponse response = JsonResponse({{"signed_in", false}});
  const std::string name = HasTokenIn(request, kFirstReleaseCookie) ? kFirstReleaseCookie : CookieName(request);
  response.headers["Set-Cookie"] = TokenCookie(name, "", 0);
  return response;
}

// A browser has one set of cookies for all the ports of a host, and so for all the rigs that tunnels bring there.
std::string AccessPolicy::CookieName(const HttpRequest& request) const {
  const std::string rig = Lowercase(FieldOf(request.headers, "host")) + " " + token_;
  return fmt::format("{}_{}", kFirstReleaseCookie, HashBytes(rig).substr(0, 8));
}

bool AccessPolicy::IsLocalCommand(const HttpRequest& request) const {
  return IsSameSecret(FieldOf(request.headers, kLocalKeyHeader), local_key_);
}

// A name that a stranger's DNS points at this machine would make the daemon part of the stranger's site.
bool AccessPolicy::KnowsHost(const std::string& host) const {
  return IsLoopbackHost(host) || (!loopback_only_ && IsNumericHost(host)) || std::ranges::count(host_names_, host) > 0;
}

bool AccessPolicy::HasToken(const HttpRequest& request) const {
  const std::vector<std::string> words = Split(FieldOf(request.headers, "authorization"), ' ');
  if (words.size() == 2 && Lowercase(words[0]) == "bearer") return IsSameSecret(words[1], token_);
  return HasTokenIn(request, CookieName(request)) || HasTokenIn(request, kFirstReleaseCookie);
}

bool AccessPolicy::HasTokenIn(const HttpRequest& request, const std::string& cookie_name) const {
  return std::ranges::any_of(Split(FieldOf(request.headers, "cookie"), ';'), [&](std::string_view cookie) {
    return cookie.starts_with(cookie_name + "=") && IsSameSecret(cookie.substr(cookie_name.size() + 1), token_);
  });
}

}  // namespace tactus
