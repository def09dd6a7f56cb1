#pragma once

#include <chrono>
#include <cstddef>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>

#include "harness/service/http/address.h"

namespace tactus {

struct FrontLimits {
  std::chrono::seconds patience;  // for a whole request to arrive, and for the client to take each piece of the answer
  size_t request_bytes;
  size_t connections;
};

// Owns the clients' connections, all on one thread, and relays each to an HTTP server behind it once its request's head
// is whole. cpp-httplib gives a thread to every connection, reads a line at any length and any pace, and cannot tell a
// handler that its client has left. With this in front, an idle connection costs a descriptor, and a slow or endless
// request is hung up on.
class HttpFront {
 public:
  // `server_socket` names a Unix socket that is listening. Throws InputError when the address cannot be had.
  HttpFront(const HttpAddress& address, const std::string& server_socket, const FrontLimits& limits);
  ~HttpFront();

  int port() const;

  // For the server, once it has read all that it wants of the request that carries this ticket. Ends the limit on its
  // time, and returns a token that tells whether the client has hung up, or Close has been called.
  // Nothing for a request that has been hung up on, which may be cut short and must not be acted on.
  std::optional<std::stop_token> MarkArrived(const std::string& ticket);

  // Hangs up on all whose request has not arrived, and waits until the others have been answered.
  void Close();

 private:
  class Listener;

  std::unique_ptr<Listener> listener_;
};

}  // namespace tactus
