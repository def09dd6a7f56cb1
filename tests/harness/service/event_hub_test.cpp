#include "harness/service/event_hub.h"

#include <gmock/gmock.h>

namespace tactus {
namespace {

constexpr std::chrono::milliseconds kNoPatience(0);

TEST(EventHub, GivesTelemetryOnlyToThoseWhoAsk) {
  EventHub hub;
  const auto quiet = hub.Open(false);
  EXPECT_FALSE(hub.has_telemetry_readers());
  const auto eager = hub.Open(true);
  EXPECT_TRUE(hub.has_telemetry_readers());
  hub.Publish("telemetry", "1");
  hub.Publish("progress", "2");
  EXPECT_EQ(eager->Next(kNoPatience), "id: 1\nevent: telemetry\ndata: 1\n\nid: 2\nevent: progress\ndata: 2\n\n");
  EXPECT_EQ(quiet->Next(kNoPatience), "id: 2\nevent: progress\ndata: 2\n\n");
  EXPECT_EQ(quiet->Next(kNoPatience), ":\n\n");
}

TEST(EventHub, TellsAReaderThatFellBehindHowMuchItMissed) {
  EventHub hub(2);
  const auto slow = hub.Open(true);
  for (const char* data : {"1", "2", "3", "4", "5"}) hub.Publish("progress", data);
  EXPECT_THAT(*slow->Next(kNoPatience), ::testing::StartsWith("event: gap\ndata: {\"missed\":3}\n\nid: 4\n"));
}

TEST(EventHub, DeliversWhatIsLeftBeforeItCloses) {
  EventHub hub;
  const auto stream = hub.Open(false);
  hub.Publish("experiment", "{}");
  hub.Close();
  EXPECT_THAT(*stream->Next(kNoPatience), ::testing::HasSubstr("event: experiment"));
  EXPECT_EQ(stream->Next(std::chrono::hours(1)), std::nullopt);
}

}  // namespace
}  // namespace tactus
