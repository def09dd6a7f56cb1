#include <algorithm>
#include <future>
#include <list>

#include "harness/base/text.h"
#include "harness/service/event_hub.h"
#include "tests/harness/cli/daemon/served.h"

namespace tactus::testing {
namespace {

std::list<RawConnection> OpenStreams(const Served& served, size_t count, const std::string& path) {
  std::list<RawConnection> streams;
  while (streams.size() < count) streams.emplace_back(served, RawGet(path)).ReadUntil("retry:");
  return streams;
}

std::vector<std::string> LinesStarting(const std::string& text, std::string_view prefix) {
  std::vector<std::string> lines = Split(text, '\n');
  std::erase_if(lines, [&](const std::string& line) { return !line.starts_with(prefix); });
  return lines;
}

TEST(DaemonStreams, TwentyClientsGetAllOfASweepsTelemetryWhileTheApiAnswers) {
  // Its own rig is absent, so all telemetry is the sweep's.
  const Served served({"--ports", "absent-port"});
  std::list<RawConnection> streams = OpenStreams(served, 20, "/api/events?telemetry=true");
  std::vector<std::future<std::string>> received;
  for (RawConnection& stream : streams) {
    received.push_back(std::async(std::launch::async, [&stream] { return stream.ReadUntil("\"plays_done\":20,"); }));
  }
  const std::string experiment = served.Submit(SweepRequest(10));
  EXPECT_EQ(served.Read("/api/health")["event_streams"], 20);
  ASSERT_EQ(served.AwaitEnd(experiment)["status"], "finished");

  // A simulated device gives one sample a play.
  const size_t samples = served.Read(experiment + "/takes")["takes"].size();
  EXPECT_EQ(samples, 40U);
  EXPECT_EQ(served.Read(experiment)["invalid_takes"], Json::array());
  for (auto& text_to_come : received) {
    const std::string text = text_to_come.get();
    EXPECT_EQ(LinesStarting(text, "event: telemetry").size(), samples);
    EXPECT_EQ(LinesStarting(text, "event: progress").size(), 1U + 20);
    const std::vector<std::string> ids = LinesStarting(text, "id: ");
    EXPECT_EQ(ids.back(), "id: " + std::to_string(ids.size()));
  }
}

TEST(DaemonStreams, AreCappedSoThatTheApiStillAnswers) {
  const Served served;
  std::list<RawConnection> streams = OpenStreams(served, kMaxEventStreams, "/api/events");
  EXPECT_THAT(RawConnection(served, RawGet("/api/events")).ReadUntil("\r\n"), HasSubstr(" 503 "));
  for (int idle = 0; idle < 20; ++idle) streams.emplace_back(served, "");
  EXPECT_EQ(served.Get("/api/experiments").status, 200);
  streams.clear();
  EXPECT_TRUE(WaitUntil([&] { return served.Read("/api/health")["event_streams"] == 0; }));
}

TEST(DaemonStreams, AnIdleRigIsWatchedUntilAJobNeedsIt) {
  Served served({"--ports", "sim:1"});
  RawConnection stream(served, RawGet("/api/events?telemetry=true"));
  EXPECT_THAT(stream.ReadUntil("\"confidence\":"), HasSubstr("event: telemetry\ndata: {\"device\":"));
  EXPECT_EQ(served.AwaitEnd(served.Submit(SweepRequest()))["status"], "finished");
  served.process().Signal(SIGTERM);
  EXPECT_EQ(served.process().Wait().status, 0);
}

}  // namespace
}  // namespace tactus::testing
