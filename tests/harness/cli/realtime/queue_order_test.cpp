#include "tests/harness/cli/daemon/served.h"
#include "tests/harness/cli/realtime/live_bench.h"

namespace tactus::testing {
namespace {

using QueueOrder = LiveBench;

TEST_F(QueueOrder, AReplayStepsAsideForALiveJobAndThenGoesOn) {
  StartDevices(1);
  const Served served({"--ports", Port(0), "--audio-device", "pulse:room"}, environment_);
  const Json capture = {{"kind", "capture"}, {"ports", {"sim:1"}}, {"duration", 8}, {"patterns", {"full-mix"}}};
  ASSERT_EQ(served.AwaitEnd(served.Submit(capture))["status"], "finished");
  const Json on_the_rig = {{"kind", "evaluate"}, {"patterns", {"full-mix"}}};
  // This holds the queue until the two after it are in place.
  const std::string blocker = served.Submit(on_the_rig);
  const std::string replay = served.Submit({{"kind", "evaluate"}, {"ports", {"replay:1"}}});
  const std::string live = served.Submit(on_the_rig);
  ASSERT_EQ(served.Post(blocker + "/cancel").status, 200);

  ASSERT_TRUE(WaitUntil([&] { return served.Read(live + "/progress")["plays_planned"] > 0; }));
  EXPECT_EQ(served.Read(replay + "/progress")["status"], "queued");
  EXPECT_EQ(served.Read(replay + "/progress")["ahead"], 1);
  ASSERT_EQ(served.Post(live + "/cancel").status, 200);
  ASSERT_EQ(served.AwaitEnd(replay)["status"], "finished");
  ASSERT_TRUE(served.Read(replay)["f1"].is_number());
  EXPECT_EQ(served.Read(replay)["f1"], served.Read("/api/experiments/1")["f1"]);
}

}  // namespace
}  // namespace tactus::testing
