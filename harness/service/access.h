#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/service/http/message.h"

namespace tactus {

// Who may talk to the daemon.
class AccessPolicy {
 public:
  // Throws InputError for a weak token, and for none when `listen_host` can be reached from other machines.
  AccessPolicy(const std::string& listen_host, std::string token, const std::vector<std::string>& allowed_hosts);

  // The answer to a request that may not go on. It needs no body.
  std::optional<HttpResponse> Refuse(const HttpRequest& request) const;

  // Answers the sign-in form, with a cookie when it holds the token.
  HttpResponse SignIn(const HttpRequest& request) const;
  // Takes that cookie back.
  HttpResponse SignOut(const HttpRequest& request) const;

  // New at each start, and known only through the daemon's private file.
  const std::string& local_key() const { return local_key_; }
  bool IsLocalCommand(const HttpRequest& request) const;

 private:
  bool KnowsHost(const std::string& host) const;
  bool HasToken(const HttpRequest& request) const;
  bool HasTokenIn(const HttpRequest& request, const std::string& cookie_name) const;
  std::string CookieName(const HttpRequest& request) const;

  bool loopback_only_;
  std::string token_;
  std::string local_key_;
  std::vector<std::string> host_names_;
};

}  // namespace tactus
