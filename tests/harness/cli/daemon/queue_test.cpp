#include <sys/resource.h>

#include <csignal>

#include "harness/store/sql.h"
#include "tests/harness/cli/daemon/served.h"

namespace tactus::testing {
namespace {

std::string AskSql(const std::string& path, const std::string& query) {
  return SQLite::Database(path, SQLite::OPEN_READWRITE, 30'000).execAndGet(query).getString();
}

TEST(DaemonQueue, AfterKillMinusNineARestartFinishesWithNoPlayLostOrDoubled) {
  constexpr int kRepeats = 20;
  Served served;
  const std::string first = served.Submit(SweepRequest(kRepeats));
  served.AwaitPlays(first, 2);
  served.process().Signal(SIGKILL);
  served.process().Wait();
  const Json cut_short = RunHarness({"history", "--json", "--db", served.database()}).json()["experiments"][0];
  ASSERT_EQ(cut_short["status"], "interrupted");
  ASSERT_LT(cut_short["plays"], 2 * kRepeats);

  served.Restart();
  EXPECT_EQ(served.AwaitEnd(first)["status"], "finished");
  const std::string undisturbed = served.Submit(SweepRequest(kRepeats));
  served.AwaitEnd(undisturbed);
  EXPECT_EQ(served.Read(first)["plays"], 2 * kRepeats);
  EXPECT_EQ(served.Read(first + "/takes"), served.Read(undisturbed + "/takes"));
  EXPECT_EQ(AskSql(served.database(), "PRAGMA integrity_check"), "ok");
}

TEST(DaemonQueue, AStopKeepsTheQueueInOrderButNotWhatWasCancelled) {
  Served served;
  const std::string running = served.Submit(SweepRequest(kEndlessRepeats));
  const std::string cancelled = served.Submit(SweepRequest());
  const std::string waiting = served.Submit(SweepRequest());
  const int plays = served.AwaitPlays(running, 1)["plays_done"];
  EXPECT_EQ(served.Read(waiting + "/progress")["ahead"], 2);
  EXPECT_EQ(BodyOf(served.Post(cancelled + "/cancel"))["status"], "cancelled");
  served.process().Signal(SIGTERM);
  EXPECT_EQ(served.process().Wait().status, 0);

  served.Restart();
  EXPECT_EQ(served.AwaitPlays(running, plays + 1)["status"], "running");
  EXPECT_EQ(served.Read(waiting + "/progress")["ahead"], 1);
  EXPECT_EQ(served.Post(running + "/resume").status, 409);
  EXPECT_EQ(BodyOf(served.Post(running + "/cancel"))["status"], "cancelled");
  EXPECT_EQ(served.AwaitEnd(waiting)["status"], "finished");
  EXPECT_EQ(served.Read(cancelled)["status"], "cancelled");

  EXPECT_EQ(served.Post(cancelled + "/resume").status, 200);
  EXPECT_EQ(served.AwaitEnd(cancelled)["status"], "finished");
  EXPECT_EQ(served.Post(cancelled + "/cancel").status, 409);
  EXPECT_EQ(served.Post(cancelled + "/resume").status, 409);
}

TEST(DaemonQueue, AFullDiskStopsTheJobWithAClearMessageAndLosesNothing) {
  Served served;
  const auto limit_files_to = [&](rlim_t bytes) {
    const rlimit limit{bytes, RLIM_INFINITY};
    ASSERT_EQ(::prlimit(served.process().pid(), RLIMIT_FSIZE, &limit, nullptr), 0);
  };
  const std::string experiment = served.Submit(SweepRequest(kEndlessRepeats));
  served.AwaitPlays(experiment, 1);
  limit_files_to(4096);
  const Json job = served.AwaitEnd(experiment);
  EXPECT_EQ(job["status"], "failed");
  EXPECT_THAT(job["error"].get<std::string>(), ::testing::AllOf(HasSubstr("disk"), HasSubstr("resume")));
  EXPECT_EQ(served.Read("/api/experiments")["experiments"][0]["error"], job["error"]);
  EXPECT_EQ(served.Read("/api/health")["status"], "degraded");

  limit_files_to(RLIM_INFINITY);
  EXPECT_TRUE(WaitUntil([&] { return AskSql(served.database(), "SELECT status FROM experiments") == "failed"; }));
  EXPECT_EQ(AskSql(served.database(), "PRAGMA integrity_check"), "ok");
  EXPECT_EQ(served.Post(experiment + "/resume").status, 200);
  EXPECT_EQ(served.AwaitPlays(experiment, job["plays_done"].get<int>() + 1)["status"], "running");
}

TEST(DaemonQueue, ADatabaseFromANewerReleaseIsRefusedUntouched) {
  Served served;
  served.process().Signal(SIGTERM);
  served.process().Wait();
  SQLite::Database(served.database(), SQLite::OPEN_READWRITE).exec("PRAGMA user_version = 999");
  const std::string before = ReadText(served.database());
  const Finished refused = RunHarness({"serve", "--listen", "127.0.0.1:0", "--db", served.database()});
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("newer release"));
  EXPECT_TRUE(ReadText(served.database()) == before);
}

TEST(DaemonQueue, ABadJobIsRefusedAtOnceAndNothingIsStored) {
  const Served served;
  for (const auto& [change, cause] :
       std::vector<std::pair<std::string, std::string>>{{R"({"params": ["bayesacg"]})", "Did you mean 'bayesacf'"},
                                                        {R"({"values": [1e9]})", "bayesacf"},
                                                        {R"({"patterns": ["no-such-track"]})", "no-such-track"},
                                                        {R"({"repeats": 2.5})", "repeats"},
                                                        {R"({"repeat": 2})", "unknown key"},
                                                        {R"({"kind": "dance"})", "dance"},
                                                        {R"({"ports": ["sim:100000"]})", "sim:N"}}) {
    Json request = SweepRequest();
    request.update(ParseJson(change, "the change"));
    const HttpResponse response = served.Post("/api/experiments", request);
    EXPECT_EQ(response.status, 400) << change;
    EXPECT_THAT(response.body, HasSubstr(cause));
  }
  for (const std::string& body : {std::string(), std::string("[]"), std::string("{\"kind\""), std::string(9000, '[')}) {
    EXPECT_EQ(served.Send({"POST", "/api/experiments", {}, body}).status, 400) << body;
  }
  EXPECT_EQ(served.Read("/api/experiments")["total"], 0);
}

TEST(DaemonQueue, TheCommandLineHandsItsWorkToTheDaemon) {
  const Served served;
  const Finished through_daemon = RunHarness(SweepCommand(served.database()));
  ASSERT_EQ(through_daemon.status, 0) << through_daemon.err;
  EXPECT_THAT(through_daemon.err, HasSubstr("of 2 plays done"));
  EXPECT_EQ(through_daemon.json()["origin"], "daemon");
  EXPECT_EQ(through_daemon.json()["sweeps"], RunHarness(SweepCommand(served.dir() / "alone.db")).json()["sweeps"]);
  EXPECT_EQ(served.Read("/api/experiments"), RunHarness({"history", "--json", "--db", served.database()}).json());

  std::vector<std::string> mistaken = SweepCommand(served.database());
  mistaken.emplace_back("--set=nonsense=1");
  EXPECT_EQ(RunHarness(mistaken).status, 2);

  Process endless(Harness(SweepCommand(served.database(), kEndlessRepeats)));
  ASSERT_TRUE(WaitUntil([&] { return endless.err().find("plays done") != std::string::npos; }));
  endless.Signal(SIGINT);
  EXPECT_THAT(endless.Wait().err, HasSubstr("resume 2"));
  EXPECT_EQ(served.Read("/api/experiments/2")["status"], "cancelled");
}

TEST(DaemonQueue, WorkDoneWhileItWasDeadAppearsInItsHistory) {
  Served served;
  served.process().Signal(SIGKILL);
  served.process().Wait();
  EXPECT_EQ(RunHarness(SweepCommand(served.database())).json()["origin"], "cli");
  served.Restart();
  EXPECT_EQ(served.Read("/api/experiments/1")["status"], "finished");
}

TEST(Backup, CopiesADatabaseThatIsBeingWritten) {
  const Served served;
  const std::string copy = served.dir() / "it's a copy.db";
  const int plays = served.AwaitPlays(served.Submit(SweepRequest(kEndlessRepeats)), 2)["plays_done"];
  const auto back_up = [&](const std::string& target, const std::string& flag = "--json") {
    return RunHarness({"backup", target, flag, "--db", served.database()}).status;
  };
  ASSERT_EQ(back_up(copy), 0);
  EXPECT_EQ(back_up(copy), 2);
  EXPECT_EQ(back_up(copy, "--force"), 0);
  EXPECT_EQ(back_up(served.database(), "--force"), 2);
  EXPECT_EQ(back_up(served.dir() / "missing/copy.db"), 2);

  const int copied = RunHarness({"show", "1", "--json", "--db", copy}).json()["plays"];
  EXPECT_GE(copied, plays);
  EXPECT_EQ(AskSql(copy, "SELECT count(*) FROM take_events"), std::to_string(2 * copied));
}

}  // namespace
}  // namespace tactus::testing
