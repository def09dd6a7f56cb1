#include "harness/service/http/server.h"

#include <fmt/core.h>
#include <httplib.h>
#include <poll.h>

#include <cerrno>
#include <chrono>
#include <cstring>
#include <future>

#include "harness/base/errors.h"
#include "harness/base/file_descriptor.h"
#include "harness/base/text.h"
#include "harness/service/http/responses.h"

namespace tactus {
namespace {

constexpr time_t kSocketTimeoutS = 10;

// httplib would read a header line, or a chunked body, of any length and at any pace.
class BoundedStream final : public httplib::Stream {
 public:
  explicit BoundedStream(httplib::Stream& inner) : inner_(inner) {}

  ssize_t read(char* bytes, size_t size) override {
    if (bytes_read_ > 2 * kMaxRequestBodyBytes || std::chrono::steady_clock::now() > deadline_) return -1;
    const ssize_t count = inner_.read(bytes, size);
    if (count > 0) bytes_read_ += count;
    return count;
  }
  ssize_t write(const char* bytes, size_t size) override { return inner_.write(bytes, size); }
  bool is_readable() const override { return inner_.is_readable(); }
  bool is_writable() const override { return inner_.is_writable(); }
  void get_remote_ip_and_port(std::string& ip, int& port) const override { inner_.get_remote_ip_and_port(ip, port); }
  void get_local_ip_and_port(std::string& ip, int& port) const override { inner_.get_local_ip_and_port(ip, port); }
  socket_t socket() const override { return inner_.socket(); }

 private:
  httplib::Stream& inner_;
  size_t bytes_read_ = 0;
  std::chrono::steady_clock::time_point deadline_ =
      std::chrono::steady_clock::now() + std::chrono::seconds(kSocketTimeoutS);
};

// Closing with a refused body unread would reset the connection, and the client would never see the refusal.
void DrainSocket(socket_t socket) {
  ::shutdown(socket, SHUT_WR);
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(2);
  const timeval patience{.tv_sec = 1, .tv_usec = 0};
  ::setsockopt(socket, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
  std::array<char, 16384> ignored{};
  while (::recv(socket, ignored.data(), ignored.size(), 0) > 0 && std::chrono::steady_clock::now() < deadline) {
  }
}

// httplib would cut any answer to a range without saying so, and its Brotli takes a second over a long report.
void SimplifyRequest(httplib::Request& request) {
  request.ranges.clear();
  const bool takes_gzip = request.get_header_value("Accept-Encoding").find("gzip") != std::string::npos;
  request.headers.erase("Accept-Encoding");
  if (takes_gzip && !IsLoopbackHost(request.remote_addr)) request.set_header("Accept-Encoding", "gzip");
}

HttpRequest FromHttplib(const httplib::Request& received) {
  HttpRequest request{received.method, received.path};
  for (const auto& [name, value] : received.headers) request.headers[Lowercase(name)] = value;
  request.query.insert(received.params.begin(), received.params.end());
  return request;
}

void ToHttplib(HttpResponse response, httplib::Response& sent) {
  sent.status = response.status;
  AddProtectiveHeaders(response);
  sent.headers.insert(response.headers.begin(), response.headers.end());
  if (!response.stream) {
    if (!response.content_type.empty()) sent.set_header("Content-Type", response.content_type);
    sent.body = std::move(response.body);
    return;
  }
  sent.set_chunked_content_provider(response.content_type,
                                    [next = std::move(response.stream)](size_t, httplib::DataSink& sink) {
                                      const std::optional<std::string> piece = next();
                                      if (!piece) sink.done();
                                      return !piece || sink.write(piece->data(), piece->size());
                                    });
}

// Fills in the request's body, or says why not.
std::optional<HttpResponse> ReadBody(const httplib::Request& received, const httplib::ContentReader& reader,
                                     HttpRequest& request) {
  if (received.is_multipart_form_data()) return ErrorResponse(http_status::kUnsupportedType, "send the body as JSON");
  if (!received.has_header("Content-Length") && !received.has_header("Transfer-Encoding")) return std::nullopt;
  bool too_large = ParseNumber(received.get_header_value("Content-Length")).value_or(0) > kMaxRequestBodyBytes;
  const bool complete = !too_large && reader([&](const char* bytes, size_t size) {
    too_large = request.body.size() + size > kMaxRequestBodyBytes;
    if (!too_large) request.body.append(bytes, size);
    return !too_large;
  });
  if (too_large) {
    return ErrorResponse(http_status::kTooLarge,
                         fmt::format("a request's body may hold at most {} bytes", kMaxRequestBodyBytes));
  }
  if (!complete) return ErrorResponse(http_status::kBadRequest, "the request's body is cut short or malformed");
  if (received.get_header_value("Content-Type").starts_with("application/x-www-form-urlencoded")) {
    httplib::Params fields;
    httplib::detail::parse_query_text(request.body, fields);
    request.form.insert(fields.begin(), fields.end());
  }
  return std::nullopt;
}

}  // namespace

class HttpServer::Engine final : public httplib::Server {
 public:
  Engine(size_t threads, HttpHandlers handlers) : handlers_(std::move(handlers)) {
    new_task_queue = [threads] { return new httplib::ThreadPool(threads); };
    set_tcp_nodelay(true);
    // The default, SO_REUSEPORT, would let a forgotten server share the port.
    set_socket_options([](socket_t socket) {
      const int on = 1;
      ::setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    });
    set_pre_routing_handler([this](const auto& received, auto& sent) { return AnswerUnlessPost(received, sent); });
    Post(R"([\s\S]*)",
         [this](const httplib::Request& received, httplib::Response& sent, const httplib::ContentReader& reader) {
           HttpRequest request = FromHttplib(received);
           auto refusal = ReadBody(received, reader, request);
           ToHttplib(refusal ? std::move(*refusal) : handlers_.respond(request), sent);
         });
  }

  ~Engine() override {
    // stop() does nothing until the listener has begun.
    while (listener_.valid() && listener_.wait_for(std::chrono::milliseconds(5)) != std::future_status::ready) {
      if (is_running() && svr_sock_ != INVALID_SOCKET) stop();
    }
  }

  // The port, or -1 with errno set.
  int Start(const HttpAddress& address) {
    errno = 0;
    const int port = address.port == 0                          ? bind_to_any_port(address.host)
                     : bind_to_port(address.host, address.port) ? address.port
                                                                : -1;
    // httplib's backlog of five would make the sixth of a burst of clients wait a second.
    if (port < 0 || ::listen(svr_sock_, SOMAXCONN) != 0) return -1;
    listener_ = std::async(std::launch::async, [this] { listen_after_bind(); });
    return port;
  }

 private:
  HandlerResponse AnswerUnlessPost(const httplib::Request& received, httplib::Response& sent) const {
    const HttpRequest request = FromHttplib(received);
    auto refusal = handlers_.refuse(request);
    if (!refusal && request.method == "POST") return HandlerResponse::Unhandled;
    ToHttplib(refusal ? std::move(*refusal) : handlers_.respond(request), sent);
    return HandlerResponse::Handled;
  }

  // One request a connection: an idle one holds no thread, and a refused body cannot pass for the next request.
  bool process_and_close_socket(socket_t socket) override {
    const FileDescriptor connection(socket);
    const bool answered = httplib::detail::process_client_socket(
        socket, kSocketTimeoutS, 0, kSocketTimeoutS, 0, [this](httplib::Stream& stream) {
          BoundedStream bounded(stream);
          bool closed = false;
          return AwaitRequest(stream.socket()) && process_request(bounded, true, closed, SimplifyRequest);
        });
    if (answered) DrainSocket(socket);
    return answered;
  }

  // Browsers open connections ahead of need, and those must not hold up a shutdown.
  bool AwaitRequest(socket_t socket) const {
    constexpr int kStepMs = 100;
    pollfd waiting{.fd = socket, .events = POLLIN, .revents = 0};
    for (int waited_ms = 0; waited_ms < 5000 && svr_sock_ != INVALID_SOCKET; waited_ms += kStepMs) {
      if (::poll(&waiting, 1, kStepMs) > 0) return true;
    }
    return false;
  }

  HttpHandlers handlers_;
  std::future<void> listener_;
};

HttpServer::HttpServer(const HttpAddress& address, size_t threads, HttpHandlers handlers)
    : address_(address), engine_(std::make_unique<Engine>(threads, std::move(handlers))) {
  address_.port = engine_->Start(address);
  if (address_.port >= 0) return;
  const bool is_known = errno == EADDRINUSE || errno == EACCES;
  throw InputError(fmt::format("cannot listen on {}: {}. Choose another address with --listen.", address.Url(),
                               is_known ? std::strerror(errno) : "not an address of this machine"));
}

HttpServer::~HttpServer() = default;

}  // namespace tactus
