#include "tests/harness/cli/daemon/served.h"

namespace tactus::testing {
namespace {

TEST(DaemonPrograms, ItRunsNoneForTheWebOrForATerminal) {
  const Served served;
  const std::string script = served.dir().Write("fail.sh", "echo $PPID >>" + served.dir() / "parents" + "; exit 1");
  const std::string command = "sh " + script + " {wav}";
  for (const char* path : {"/api/experiments", "/api/estimates"}) {
    EXPECT_EQ(served.Post(path, {{"kind", "compare"}, {"b_command", command}}).status, 403);
    EXPECT_EQ(served.Post(path, {{"kind", "compare"}, {"b_image", script}}).status, 403);
  }
  EXPECT_FALSE(std::filesystem::exists(served.dir() / "parents"));

  Process terminal(Harness({"compare", "--ports", "sim:1", "--patterns", "strong-beats", "--duration", "7",
                            "--b-command", command, "--db", served.database()}));
  const std::string pid = std::to_string(terminal.pid());
  EXPECT_EQ(terminal.Wait().status, 1);
  EXPECT_EQ(served.Post("/api/experiments/1/resume").status, 403);
  EXPECT_EQ(ReadText(served.dir() / "parents"), pid + "\n");
}

TEST(DaemonChecks, ACheckRunsInTheQueueAndItsCommitIsListed) {
  const Served served;
  RunHarness({"evaluate", "--ports", "sim:1", "--room", "club", "--patterns", "full-mix", "--duration", "8", "--db",
              served.database()});
  EXPECT_EQ(RunHarness({"check", "--baseline", "1", "--set", "tracker=bayes,beatoffset=14", "--db", served.database()})
                .status,
            1);
  served.AwaitEnd(served.Submit({{"kind", "check"}, {"baseline", "1"}}));
  EXPECT_EQ(served.Read("/api/experiments/3")["delta"], 0);
  const Json points = served.Read("/api/commits")["series"][0]["points"];
  ASSERT_EQ(points.size(), 1);
  EXPECT_EQ(points[0]["id"], 3);
}

}  // namespace
}  // namespace tactus::testing
