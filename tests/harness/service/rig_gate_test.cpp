#include "harness/service/rig_gate.h"

#include <gtest/gtest.h>

#include <future>

#include "tests/support/process.h"

namespace tactus {
namespace {

TEST(RigGate, AJobTurnsTheMonitorOutAndKeepsOthersAway) {
  RigGate gate;
  const std::stop_source leave;
  RigGate::Pass monitor = gate.EnterForMonitor(leave);
  ASSERT_TRUE(monitor);
  auto entering = std::async(std::launch::async, [&] { return gate.EnterForJob(); });
  EXPECT_TRUE(testing::WaitUntil([&] { return leave.stop_requested(); }));
  EXPECT_EQ(entering.wait_for(std::chrono::milliseconds(20)), std::future_status::timeout);
  monitor.reset();
  RigGate::Pass job = entering.get();
  EXPECT_FALSE(gate.EnterForRequest());
  EXPECT_FALSE(gate.EnterForMonitor(std::stop_source()));
  job.reset();
  EXPECT_TRUE(gate.EnterForRequest());
  EXPECT_TRUE(gate.EnterForMonitor(std::stop_source()));
}

}  // namespace
}  // namespace tactus
