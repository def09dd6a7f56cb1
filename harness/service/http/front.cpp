#include "harness/service/http/front.h"

#include <fcntl.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <mutex>
#include <thread>
#include <utility>  // Boost 1.74 needs it before Asio
#include <vector>

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ip/v6_only.hpp>
#include <boost/asio/local/stream_protocol.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/read_until.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/write.hpp>

#include "harness/base/errors.h"
#include "harness/service/http/relayed_head.h"

namespace tactus {
namespace {

namespace asio = boost::asio;
using Tcp = asio::ip::tcp;
using LocalStream = asio::local::stream_protocol;
using SocketError = boost::system::error_code;
using FrontClock = std::chrono::steady_clock;

// For a client that is still sending to notice its refusal.
constexpr std::chrono::seconds kLingerTime(2);
// When there is no room, a connection that has not made its request in this time gives way.
constexpr std::chrono::milliseconds kCrowdedPatience(250);
constexpr std::chrono::milliseconds kAcceptRetryPeriod(10);

// Asio leaves its sockets open in the programs that we start, which would then keep the port.
template <typename Socket>
void CloseOnExec(Socket& socket) {
  ::fcntl(socket.native_handle(), F_SETFD, FD_CLOEXEC);
}

// One request and its answer. Only MarkArrived may be called from outside the front's thread.
class Relay : public std::enable_shared_from_this<Relay> {
 public:
  Relay(Tcp::socket client, std::string ticket, LocalStream::endpoint server_address, const FrontLimits& limits)
      : client_(std::move(client)),
        ticket_(std::move(ticket)),
        server_address_(std::move(server_address)),
        limits_(limits) {}

  void Start() {
    SocketError ignored;
    client_.set_option(Tcp::no_delay(true), ignored);
    CloseOnExec(client_);
    LimitArrival(limits_.patience);
    asio::async_read_until(client_, asio::dynamic_buffer(request_, limits_.request_bytes), kEndOfHead,
                           [self = shared_from_this()](const SocketError& error, size_t head_bytes) {
                             if (error || !self->OpenServer(head_bytes)) self->HangUp();
                           });
  }

  std::optional<std::stop_token> MarkArrived() {
    return Settle(Fate::kArrived) ? std::optional(abandoned_.get_token()) : std::nullopt;
  }

  // Hangs up, unless the request has arrived.
  bool CutOff() {
    if (!Settle(Fate::kCutOff)) return false;
    HangUp();
    return true;
  }

  void Abandon() {
    if (!CutOff()) abandoned_.request_stop();
  }

  FrontClock::duration age() const { return FrontClock::now() - accepted_at_; }

 private:
  enum class Fate { kArriving, kArrived, kCutOff };

  // The first to settle a request's fate decides it.
  bool Settle(Fate wanted) {
    Fate found = Fate::kArriving;
    return fate_.compare_exchange_strong(found, wanted);
  }

  bool OpenServer(size_t head_bytes) {
    SocketError error;
    const std::string client_host = client_.remote_endpoint(error).address().to_string();
    // This waits only while the server's short backlog is full, where async_connect would fail.
    if (!error) server_.connect(server_address_, error);
    if (error) return false;
    CloseOnExec(server_);
    request_bytes_ = request_.size();
    request_.replace(0, head_bytes, RelayedHead(request_.substr(0, head_bytes), ticket_, IsLoopbackHost(client_host)));
    PassOnRequest();
    ReadAnswer();
    return true;
  }

  // A server that has stopped reading may still have an answer, so a failure here ends nothing.
  void PassOnRequest() {
    asio::async_write(server_, asio::buffer(request_),
                      [self = shared_from_this()](const SocketError&, size_t) { self->ReadRequest(); });
  }

  void ReadRequest() {
    is_reading_ = is_answered_ || request_bytes_ < limits_.request_bytes;
    if (!is_reading_) return LimitArrival(kLingerTime);  // the server has enough to refuse a body that is too large
    request_.resize(answer_.size());
    client_.async_read_some(asio::buffer(request_),
                            [self = shared_from_this()](const SocketError& error, size_t count) {
                              if (error) return self->NoteClientLeft();
                              self->request_bytes_ += count;
                              self->request_.resize(count);
                              self->PassOnRequest();
                            });
  }

  // The server still acts on a request that was whole, and sees the end of the stream as the client's own.
  void NoteClientLeft() {
    is_reading_ = false;
    abandoned_.request_stop();
    SocketError ignored;
    server_.shutdown(LocalStream::socket::shutdown_send, ignored);
    if (is_answered_) HangUp();
  }

  void ReadAnswer() {
    answer_timer_.cancel();
    server_.async_read_some(asio::buffer(answer_), [self = shared_from_this()](const SocketError& error, size_t count) {
      error ? self->Linger() : self->PassOnAnswer(count);
    });
  }

  void PassOnAnswer(size_t count) {
    HangUpAfter(limits_.patience);
    asio::async_write(
        client_, asio::buffer(answer_, count),
        [self = shared_from_this()](const SocketError& error, size_t) { error ? self->HangUp() : self->ReadAnswer(); });
  }

  // Discards what the client still sends. To close with that unread would reset the connection, and lose the answer.
  void Linger() {
    is_answered_ = true;
    SocketError ignored;
    server_.close(ignored);
    client_.shutdown(Tcp::socket::shutdown_send, ignored);
    HangUpAfter(kLingerTime);
    if (!is_reading_) ReadRequest();
  }

  void LimitArrival(std::chrono::seconds time) {
    arrival_timer_.expires_after(time);
    arrival_timer_.async_wait([relay = weak_from_this()](const SocketError& cancelled) {
      if (const auto self = relay.lock(); self && !cancelled) self->CutOff();
    });
  }

  void HangUpAfter(std::chrono::seconds time) {
    answer_timer_.expires_after(time);
    answer_timer_.async_wait([relay = weak_from_this()](const SocketError& cancelled) {
      if (const auto self = relay.lock(); self && !cancelled) self->HangUp();
    });
  }

  // Every operation on the sockets then fails, and the last to do so lets go of this object.
  void HangUp() {
    Settle(Fate::kCutOff);
    abandoned_.request_stop();
    SocketError ignored;
    client_.close(ignored);
    server_.close(ignored);
  }

  Tcp::socket client_;
  const std::string ticket_;
  const LocalStream::endpoint server_address_;
  const FrontLimits limits_;
  const FrontClock::time_point accepted_at_ = FrontClock::now();
  LocalStream::socket server_{client_.get_executor()};
  asio::steady_timer arrival_timer_{client_.get_executor()};
  asio::steady_timer answer_timer_{client_.get_executor()};
  std::atomic<Fate> fate_ = Fate::kArriving;
  std::stop_source abandoned_;
  std::string request_;  // the piece that is on its way
  std::array<char, 32768> answer_{};
  size_t request_bytes_ = 0;
  bool is_reading_ = true;
  bool is_answered_ = false;
};

Tcp::acceptor ListenOn(asio::io_context& loop, const HttpAddress& address) {
  SocketError error;
  for (const auto& entry :
       Tcp::resolver(loop).resolve(address.host, std::to_string(address.port), Tcp::resolver::passive, error)) {
    Tcp::acceptor acceptor(loop);
    acceptor.open(entry.endpoint().protocol(), error);
    if (error) continue;
    CloseOnExec(acceptor);
    acceptor.set_option(Tcp::acceptor::reuse_address(true));
    if (entry.endpoint().address().is_v6()) acceptor.set_option(asio::ip::v6_only(false));
    acceptor.bind(entry.endpoint(), error);
    if (!error) acceptor.listen(Tcp::acceptor::max_listen_connections, error);
    if (!error) return acceptor;
  }
  const bool is_known = error == asio::error::address_in_use || error == asio::error::access_denied;
  throw InputError(fmt::format("cannot listen on {}: {}. Choose another address with --listen.", address.Url(),
                               is_known ? error.message() : "not an address of this machine"));
}

}  // namespace

class HttpFront::Listener {
 public:
  Listener(const HttpAddress& address, const std::string& server_socket, const FrontLimits& limits)
      : server_address_(server_socket),
        limits_(limits),
        acceptor_(ListenOn(loop_, address)),
        port_(acceptor_.local_endpoint().port()) {
    Accept();
    thread_ = std::thread([this] { loop_.run(); });
  }

  int port() const { return port_; }

  std::shared_ptr<Relay> Find(uint64_t ticket) {
    const std::lock_guard lock(mutex_);
    const auto found = relays_.find(ticket);
    return found == relays_.end() ? nullptr : found->second.lock();
  }

  void Close() {
    if (!thread_.joinable()) return;
    asio::post(loop_, [this] {
      acceptor_.close();
      for (const auto& relay : OpenRelays()) relay->Abandon();
    });
    thread_.join();
  }

 private:
  void Accept() {
    if (!acceptor_.is_open()) return;
    if (!MakeRoom()) return AcceptLater();
    acceptor_.async_accept([this](const SocketError& error, Tcp::socket client) {
      if (error || !acceptor_.is_open()) return AcceptLater();
      const auto relay =
          std::make_shared<Relay>(std::move(client), std::to_string(++tickets_), server_address_, limits_);
      const std::lock_guard lock(mutex_);
      relays_[tickets_] = relay;
      relay->Start();
      asio::post(loop_, [this] { Accept(); });
    });
  }

  // Until then, new clients wait in the system's backlog.
  void AcceptLater() {
    retry_timer_.expires_after(kAcceptRetryPeriod);
    retry_timer_.async_wait([this](const SocketError&) { Accept(); });
  }

  bool MakeRoom() {
    const std::vector<std::shared_ptr<Relay>> relays = OpenRelays();
    return relays.size() < limits_.connections ||
           std::ranges::any_of(
               relays, [](const auto& relay) { return relay->age() > kCrowdedPatience && relay->CutOff(); });
  }

  // Oldest first.
  std::vector<std::shared_ptr<Relay>> OpenRelays() {
    const std::lock_guard lock(mutex_);
    std::erase_if(relays_, [](const auto& entry) { return entry.second.expired(); });
    std::vector<std::shared_ptr<Relay>> relays;
    for (const auto& entry : relays_) {
      if (auto relay = entry.second.lock()) relays.push_back(std::move(relay));
    }
    return relays;
  }

  const LocalStream::endpoint server_address_;
  const FrontLimits limits_;
  asio::io_context loop_;
  Tcp::acceptor acceptor_;
  const int port_;
  asio::steady_timer retry_timer_{loop_};
  uint64_t tickets_ = 0;
  std::mutex mutex_;
  std::map<uint64_t, std::weak_ptr<Relay>> relays_;  // by ticket
  std::thread thread_;
};

HttpFront::HttpFront(const HttpAddress& address, const std::string& server_socket, const FrontLimits& limits)
    : listener_(std::make_unique<Listener>(address, server_socket, limits)) {}

HttpFront::~HttpFront() { Close(); }

int HttpFront::port() const { return listener_->port(); }

std::optional<std::stop_token> HttpFront::MarkArrived(const std::string& ticket) {
  const auto relay = listener_->Find(std::strtoull(ticket.c_str(), nullptr, 10));
  return relay ? relay->MarkArrived() : std::nullopt;
}

void HttpFront::Close() { listener_->Close(); }

}  // namespace tactus
