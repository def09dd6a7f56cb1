#include "harness/service/http/server.h"

#include <fmt/core.h>
#include <httplib.h>
#include <sys/socket.h>

#include <chrono>
#include <condition_variable>
#include <functional>
#include <future>
#include <list>
#include <mutex>
#include <random>
#include <stdexcept>
#include <system_error>
#include <utility>

#include "harness/base/text.h"
#include "harness/service/http/form.h"
#include "harness/service/http/front.h"
#include "harness/service/http/relayed_head.h"
#include "harness/service/http/responses.h"

namespace tactus {
namespace {

// A request may hold as many bytes again as its body, for the headers and the framing of chunks. A connection takes up
// to three descriptors, and a process usually has 1,024.
constexpr FrontLimits kFrontLimits{
    .patience = std::chrono::seconds(10), .request_bytes = 2 * kMaxRequestBodyBytes, .connections = 200};
constexpr int kAnswersAtOnce = 16;

// So that a stream, or a body that is slow to come, keeps nobody waiting. The front limits how many there are.
class ThreadPerConnection final : public httplib::TaskQueue {
 public:
  // void up to cpp-httplib 0.14, and bool since.
  using Enqueued = decltype(std::declval<httplib::TaskQueue&>().enqueue({}));
  Enqueued enqueue(std::function<void()> serve) override {
    std::erase_if(threads_, [](const std::future<void>& thread) {
      return thread.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
    });
    try {
      threads_.push_back(std::async(std::launch::async, serve));
    } catch (const std::system_error&) {
      serve();  // the system has no thread to spare
    }
    return static_cast<Enqueued>(true);
  }
  void shutdown() override { threads_.clear(); }

 private:
  std::list<std::future<void>> threads_;
};

// In Linux's abstract namespace, which needs no disk and leaves nothing behind.
std::string NewSocketName() {
  std::random_device random;
  return '\0' + fmt::format("tactus-{:08x}{:08x}", random(), random());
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
    request.form = ParseForm(request.body);
  }
  return std::nullopt;
}

}  // namespace

class HttpServer::Engine {
 public:
  Engine(const HttpAddress& address, HttpHandlers handlers) : handlers_(std::move(handlers)) {
    server_.new_task_queue = [] { return new ThreadPerConnection; };
    // One request a connection, so that a refused body cannot pass for the next request.
    server_.set_keep_alive_max_count(1);
    // It is the front that gives up on a slow client.
    server_.set_read_timeout(2 * kFrontLimits.patience);
    server_.set_write_timeout(2 * kFrontLimits.patience);
    server_.set_pre_routing_handler(
        [this](const httplib::Request& received, httplib::Response& sent) { return AnswerUnlessPost(received, sent); });
    server_.Post(R"([\s\S]*)", [this](const httplib::Request& received, httplib::Response& sent,
                                      const httplib::ContentReader& reader) { AnswerPost(received, sent, reader); });
    server_.set_address_family(AF_UNIX);
    const std::string socket_name = NewSocketName();
    constexpr int kUnusedPort = 1;
    if (!server_.bind_to_port(socket_name, kUnusedPort)) throw std::runtime_error("cannot open a Unix socket");
    front_.emplace(address, socket_name, kFrontLimits);
    listener_ = std::async(std::launch::async, [this] { server_.listen_after_bind(); });
  }

  ~Engine() {
    front_->Close();
    // stop() does nothing until the listener has begun.
    while (!server_.is_running() && listener_.wait_for(std::chrono::milliseconds(1)) != std::future_status::ready) {
    }
    server_.stop();
    listener_.wait();
  }

  int port() const { return front_->port(); }

 private:
  httplib::Server::HandlerResponse AnswerUnlessPost(const httplib::Request& received, httplib::Response& sent) {
    HttpRequest request = FromHttplib(received);
    auto refusal = handlers_.refuse(request);
    if (!refusal && request.method == "POST") return httplib::Server::HandlerResponse::Unhandled;
    Answer(request, std::move(refusal), sent);
    return httplib::Server::HandlerResponse::Handled;
  }

  void AnswerPost(const httplib::Request& received, httplib::Response& sent, const httplib::ContentReader& reader) {
    HttpRequest request = FromHttplib(received);
    auto refusal = ReadBody(received, reader, request);
    Answer(request, std::move(refusal), sent);
  }

  void Answer(HttpRequest& request, std::optional<HttpResponse> refusal, httplib::Response& sent) {
    const std::optional<std::stop_token> abandoned = front_->MarkArrived(FieldOf(request.headers, kTicketHeader));
    if (!abandoned) return ToHttplib(ErrorResponse(http_status::kBadRequest, "the request was hung up on"), sent);
    if (refusal) return ToHttplib(std::move(*refusal), sent);
    request.abandoned = *abandoned;
    ToHttplib(RespondInTurn(request), sent);
  }

  // Answers take memory, and a Pi has little. A stream gives up its turn once it has begun.
  HttpResponse RespondInTurn(const HttpRequest& request) {
    std::unique_lock lock(mutex_);
    turn_ended_.wait(lock, [this] { return answering_ < kAnswersAtOnce; });
    ++answering_;
    lock.unlock();
    HttpResponse response = handlers_.respond(request);
    lock.lock();
    --answering_;
    turn_ended_.notify_one();
    return response;
  }

  HttpHandlers handlers_;
  std::mutex mutex_;
  std::condition_variable turn_ended_;
  int answering_ = 0;
  httplib::Server server_;
  std::optional<HttpFront> front_;
  std::future<void> listener_;
};

HttpServer::HttpServer(const HttpAddress& address, HttpHandlers handlers)
    : address_(address), engine_(std::make_unique<Engine>(address, std::move(handlers))) {
  address_.port = engine_->port();
}

HttpServer::~HttpServer() = default;

}  // namespace tactus
