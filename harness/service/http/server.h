#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>

#include "harness/service/http/address.h"
#include "harness/service/http/message.h"

namespace tactus {

inline constexpr size_t kMaxRequestBodyBytes = size_t{64} * 1024;

// Called on the server's threads. None may throw.
struct HttpHandlers {
  // Sees each request before its body is read, and may answer in place of `respond`.
  std::function<std::optional<HttpResponse>(const HttpRequest&)> refuse;
  std::function<HttpResponse(const HttpRequest&)> respond;
};

// Listens from construction to destruction. Streams must have ended before it is destroyed.
class HttpServer {
 public:
  // Throws InputError when the address cannot be had.
  HttpServer(const HttpAddress& address, HttpHandlers handlers);
  ~HttpServer();

  // With the port that the system chose.
  const HttpAddress& address() const { return address_; }

 private:
  class Engine;

  HttpAddress address_;
  std::unique_ptr<Engine> engine_;
};

}  // namespace tactus
