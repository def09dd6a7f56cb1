#include <arpa/inet.h>
#include <gmock/gmock.h>
#include <sys/socket.h>

#include <array>
#include <atomic>
#include <future>
#include <list>

#include "harness/base/file_descriptor.h"
#include "harness/base/host_clock.h"
#include "harness/service/http/client.h"
#include "harness/service/http/relayed_head.h"
#include "harness/service/http/server.h"
#include "tests/support/process.h"

namespace tactus::testing {
namespace {

using ::testing::HasSubstr;

// Echoes a body. /wait is answered only once it is abandoned, and /stream never ends.
class EchoServer {
 public:
  HttpResponse Send(const HttpRequest& request) const { return SendHttpRequest(server->address(), request).value(); }

  FileDescriptor Connect(std::string_view bytes) const {
    FileDescriptor socket(::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0));
    sockaddr_in peer{};
    peer.sin_family = AF_INET;
    peer.sin_port = htons(server->address().port);
    peer.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    EXPECT_EQ(::connect(socket.get(), reinterpret_cast<const sockaddr*>(&peer), sizeof peer), 0);
    ::send(socket.get(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
    return socket;
  }

  std::atomic<int> begun = 0;
  std::atomic<int> ended = 0;
  std::shared_ptr<int> held_by_streams = std::make_shared<int>();
  std::optional<HttpServer> server{std::in_place, HttpAddress{"127.0.0.1", 0},
                                   HttpHandlers{[](const HttpRequest&) { return std::nullopt; },
                                                [this](const HttpRequest& request) { return Respond(request); }}};

 private:
  HttpResponse Respond(const HttpRequest& request) {
    ++begun;
    if (request.path == "/wait") SleepSeconds(300, request.abandoned);
    HttpResponse response{.content_type = "text/plain", .body = "echo " + request.body};
    if (request.path == "/stream") response.stream = [held = held_by_streams] { return std::string(4096, 'x'); };
    ++ended;
    return response;
  }
};

std::string ReadUntilHungUp(const FileDescriptor& socket) {
  std::string received;
  std::array<char, 4096> bytes{};
  for (ssize_t count = 0; (count = ::recv(socket.get(), bytes.data(), bytes.size(), 0)) > 0;) {
    received.append(bytes.data(), count);
  }
  return received;
}

bool IsOpenAndSilent(const FileDescriptor& socket) {
  char byte = 0;
  return ::recv(socket.get(), &byte, 1, MSG_DONTWAIT) < 0 && errno == EAGAIN;
}

TEST(HttpServer, AnswersWhileIdleAndUnfinishedRequestsAreStillWaiting) {
  const EchoServer echo;
  std::list<FileDescriptor> waiting;
  for (int i = 0; i < 50; ++i) {
    for (const char* bytes : {"", "GET / HTTP/1.1\r\nX: ", "POST / HTTP/1.1\r\nContent-Length: 9\r\n\r\n{"}) {
      waiting.push_back(echo.Connect(bytes));
    }
  }
  EXPECT_EQ(echo.Send({"POST", "/", {}, "hello"}).body, "echo hello");
  EXPECT_THAT(waiting, ::testing::Each(::testing::Truly(IsOpenAndSilent)));
}

TEST(HttpServer, PastItsNumberOfConnectionsTheLongestIdleGiveWay) {
  const EchoServer echo;
  const FileDescriptor being_answered = echo.Connect("GET /wait HTTP/1.1\r\n\r\n");
  ASSERT_TRUE(WaitUntil([&] { return echo.begun == 1; }));
  std::list<FileDescriptor> idle;
  while (idle.size() < 300) idle.push_back(echo.Connect(""));
  EXPECT_EQ(echo.Send({"GET", "/"}).status, 200);
  EXPECT_FALSE(IsOpenAndSilent(idle.front()));
  EXPECT_TRUE(IsOpenAndSilent(idle.back()));
  EXPECT_TRUE(IsOpenAndSilent(being_answered));
}

TEST(HttpServer, ABurstOfClientsEachGetTheirOwnAnswer) {
  const EchoServer echo;
  std::vector<FileDescriptor> clients;
  const auto body_of = [](size_t client) { return std::to_string(1000 + client); };
  while (clients.size() < 150) {
    clients.push_back(echo.Connect("POST / HTTP/1.1\r\nContent-Length: 4\r\n\r\n" + body_of(clients.size())));
  }
  for (size_t i = 0; i < clients.size(); ++i) {
    EXPECT_THAT(ReadUntilHungUp(clients[i]), ::testing::EndsWith("echo " + body_of(i)));
  }
}

TEST(HttpServer, AnEndlessLineIsHungUpOnAndNotActedOn) {
  const EchoServer echo;
  const std::string line(3 * kMaxRequestBodyBytes, '0');
  for (const char* start :
       {"GET /", "GET / HTTP/1.1\r\nX: ", "POST / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n2\r\n{}\r\n"}) {
    EXPECT_THAT(ReadUntilHungUp(echo.Connect(start + line)), ::testing::Not(HasSubstr(" 200 "))) << start;
  }
  EXPECT_EQ(echo.Send({"GET", "/"}).status, 200);
  EXPECT_EQ(echo.begun, 1);
}

TEST(HttpServer, ABodyPastTheLimitGets413WhileItIsStillBeingSent) {
  const EchoServer echo;
  EXPECT_EQ(echo.Send({"POST", "/", {}, std::string(kMaxRequestBodyBytes, ' ')}).status, 200);
  EXPECT_EQ(echo.Send({"POST", "/", {}, std::string(kMaxRequestBodyBytes + 1, ' ')}).status, 413);
  EXPECT_EQ(echo.Send({"POST", "/", {}, std::string(3'000'000, ' ')}).status, 413);
}

TEST(HttpServer, AClientMayWaitToBeToldToSendItsBody) {
  const EchoServer echo;
  const FileDescriptor client = echo.Connect("POST / HTTP/1.1\r\nExpect: 100-continue\r\nContent-Length: 2\r\n\r\n");
  std::string told(12, ' ');
  ::recv(client.get(), told.data(), told.size(), MSG_WAITALL);
  EXPECT_EQ(told, "HTTP/1.1 100");
  ::send(client.get(), "{}", 2, MSG_NOSIGNAL);
  EXPECT_THAT(ReadUntilHungUp(client), ::testing::EndsWith("echo {}"));
}

TEST(HttpServer, HandlersAndStreamsNoticeAHangUp) {
  const EchoServer echo;
  {
    const FileDescriptor waiting = echo.Connect("GET /wait HTTP/1.1\r\n\r\n");
    const FileDescriptor streaming = echo.Connect("GET /stream HTTP/1.1\r\n\r\n");
    ASSERT_TRUE(WaitUntil([&] { return echo.begun == 2 && echo.ended == 1; }));
  }
  EXPECT_TRUE(WaitUntil([&] { return echo.ended == 2 && echo.held_by_streams.use_count() == 1; }));
}

TEST(HttpServer, AWholeRequestCountsEvenIfItsClientLeavesAtOnce) {
  const EchoServer echo;
  echo.Connect("POST / HTTP/1.1\r\nContent-Length: 2\r\n\r\n{}");
  EXPECT_TRUE(WaitUntil([&] { return echo.ended == 1; }));
}

TEST(HttpServer, WhenItStopsItAnswersWhatHasArrivedAndHangsUpOnTheRest) {
  EchoServer echo;
  const FileDescriptor idle = echo.Connect("");
  auto answer = std::async(std::launch::async,
                           [client = echo.Connect("GET /wait HTTP/1.1\r\n\r\n")] { return ReadUntilHungUp(client); });
  ASSERT_TRUE(WaitUntil([&] { return echo.begun == 1; }));
  echo.server.reset();
  EXPECT_THAT(answer.get(), HasSubstr(" 200 "));
  EXPECT_EQ(ReadUntilHungUp(idle), "");
}

TEST(RelayedHead, CarriesOnlyTheFrontsTicketAndAsksForGzipOnlyFromAfar) {
  const std::string head =
      "GET / HTTP/1.1\r\nRANGE: bytes=0-9\r\nX-Tactus-Ticket: 1\r\nAccept-Encoding: br, gzip\r\nHost: a\r\n\r\n";
  EXPECT_EQ(RelayedHead(head, "7", true), "GET / HTTP/1.1\r\nx-tactus-ticket: 7\r\nHost: a\r\n\r\n");
  EXPECT_EQ(RelayedHead(head, "7", false),
            "GET / HTTP/1.1\r\nx-tactus-ticket: 7\r\nAccept-Encoding: gzip\r\nHost: a\r\n\r\n");
}

}  // namespace
}  // namespace tactus::testing
