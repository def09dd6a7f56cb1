#include <atomic>
#include <thread>

#include "harness/base/host_clock.h"
#include "harness/base/text.h"
#include "harness/run/stored_experiment.h"
#include "harness/service/http/server.h"
#include "tests/harness/cli/daemon/served.h"

namespace tactus::testing {
namespace {

constexpr const char* kServedToken = "0123456789abcdef";

void RenderLibrary(const std::string& folder) {
  const Finished rendered = RunHarness({"music", "render", "--patterns", "strong-beats", "-o", folder});
  ASSERT_EQ(rendered.status, 0) << rendered.err;
}

TEST(DaemonGuards, ASecondServerOnThePortOrTheDatabaseFailsClearly) {
  const Served served;
  const std::string port = "127.0.0.1:" + std::to_string(served.address().port);
  const Finished same_port = RunHarness({"serve", "--listen", port, "--db", served.dir() / "other.db"});
  EXPECT_EQ(same_port.status, 2);
  EXPECT_THAT(same_port.err, HasSubstr(port + "/: Address already in use"));
  const Finished same_database = RunHarness({"serve", "--listen", "127.0.0.1:0", "--db", served.database()});
  EXPECT_EQ(same_database.status, 2);
  EXPECT_THAT(same_database.err, HasSubstr("already serves this database, at http://" + port));
  EXPECT_EQ(served.Get("/api/health").status, 200);
}

TEST(DaemonGuards, ABodyPastTheLimitGets413HoweverItIsSent) {
  const Served served;
  std::string body = DumpJson(SweepRequest());
  body.resize(kMaxRequestBodyBytes, ' ');
  EXPECT_EQ(served.Send({"POST", "/api/estimates", {}, body}).status, 200);
  const HttpResponse refused = served.Send({"POST", "/api/estimates", {}, body + " "});
  EXPECT_EQ(refused.status, 413);
  EXPECT_THAT(refused.body, HasSubstr("65536 bytes"));
  const std::string head = "POST /api/estimates HTTP/1.1\r\nHost: localhost\r\n";
  for (const std::string& rest : {"Transfer-Encoding: chunked\r\n\r\n10001\r\n" + body + " \r\n0\r\n\r\n",
                                  std::string("Content-Length: 9000000000\r\n\r\n")}) {
    EXPECT_THAT(RawConnection(served, head + rest).ReadUntil("\r\n"), HasSubstr(" 413 "));
  }
}

TEST(DaemonGuards, ARequestHasTenSecondsToArriveHoweverOftenItsBytesCome) {
  const Served served;
  RawConnection header(served, "POST /api/estimates HTTP/1.1\r\nHost: localhost\r\nX: ");
  RawConnection body(served, "POST /api/estimates HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9000\r\n\r\n{");
  std::atomic<bool> has_dripped_all = false;
  const std::jthread dripping([&](const std::stop_token& stop) {
    for (int drip = 0; drip < 120 && SleepSeconds(0.5, stop); ++drip) {
      header.Send("x");
      body.Send(" ");
    }
    has_dripped_all = true;
  });
  EXPECT_EQ(header.ReadUntil("}"), "");
  EXPECT_EQ(body.ReadUntil("}"), "");
  EXPECT_FALSE(has_dripped_all);
}

TEST(DaemonGuards, AnAnswerIsWholeAndPlainWhateverRangeOrEncodingIsAskedFor) {
  const Served served;
  const std::string whole = served.Get("/app.js").body;
  const HttpResponse asked = served.Get("/app.js", {{"Range", "bytes=0-9"}, {"Accept-Encoding", "br, gzip"}});
  EXPECT_EQ(asked.status, 200);
  EXPECT_TRUE(asked.body == whole);
  EXPECT_FALSE(asked.headers.contains("content-encoding"));
}

TEST(DaemonGuards, WillNotListenBeyondLoopbackWithoutAToken) {
  const TempDir dir;
  const Finished refused = RunHarness({"serve", "--listen", "0.0.0.0:0", "--db", dir / "a.db"}, {"TACTUS_TOKEN="});
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("--token-file"));
  EXPECT_FALSE(std::filesystem::exists(dir / "a.db"));
}

TEST(DaemonGuards, WithATokenOnlyItsHoldersAndTheLocalCommandLineGetIn) {
  const Served served({}, {std::string("TACTUS_TOKEN=") + kServedToken});
  for (const char* path : {"/", "/app.js", "/api/experiments", "/api/health"}) {
    EXPECT_EQ(served.Get(path).status, 401) << path;
    EXPECT_EQ(served.Get(path, {{"Authorization", std::string("Bearer ") + kServedToken}}).status, 200) << path;
  }
  EXPECT_EQ(served.Post("/api/experiments", SweepRequest()).status, 401);
  EXPECT_EQ(RunHarness(SweepCommand(served.database())).json()["origin"], "daemon");
}

TEST(DaemonGuards, OtherSitesPagesCannotDriveIt) {
  const Served served;
  const std::string job = DumpJson(SweepRequest());
  EXPECT_EQ(served.Send({"POST", "/api/experiments", {{"Origin", "http://example.org"}}, job}).status, 403);
  EXPECT_EQ(served.Send({"POST", "/api/experiments", {{"Host", "example.org"}}, job}).status, 403);
  // The body of a refused request is not read as the next one.
  const std::string inner = RawGet("/api/health");
  RawConnection refused(served, "POST /api/experiments HTTP/1.1\r\nHost: example.org\r\nContent-Length: " +
                                    std::to_string(inner.size()) + "\r\n\r\n" + inner);
  EXPECT_THAT(refused.ReadUntil(" 200 "), ::testing::AllOf(HasSubstr(" 403 "), ::testing::Not(HasSubstr(" 200 "))));
  EXPECT_EQ(served.Read("/api/experiments")["total"], 0);
  EXPECT_THAT(served.Get("/").headers.at("content-security-policy"), HasSubstr("frame-ancestors 'none'"));
}

TEST(DaemonGuards, WebClientsGetOnlyTheDaemonsOwnLibraryAndRig) {
  const TempDir dir;
  RenderLibrary(dir / "own");
  RenderLibrary(dir / "own-not");
  const Served served({"--music", dir / "own", "--ports", "sim:1"});
  const Json evaluate = {{"kind", "evaluate"}, {"duration", 7}};
  for (const Json& change : std::vector<Json>{{{"music", dir / "own-not"}},
                                              {{"music", dir / "own/../own-not"}},
                                              {{"labels", dir / "own-not"}},
                                              {{"ports", {dir / "port"}}},
                                              {{"ports", {"emu:" + dir / "image.uf2"}}},
                                              {{"screen", "emu:" + dir / "image.uf2"}},
                                              {{"audio_device", "file:" + dir / "written"}}}) {
    Json request = evaluate;
    request.update(change);
    EXPECT_EQ(served.Post("/api/experiments", request).status, 403) << change;
    EXPECT_EQ(served.Post("/api/estimates", request).status, 403) << change;
  }
  EXPECT_EQ(served.Get("/api/settings?ports=" + dir / "port").status, 403);
  EXPECT_EQ(served.Get("/../own/strong-beats.wav").status, 404);

  const std::string own = served.Submit(evaluate);
  served.AwaitEnd(own);
  EXPECT_EQ(served.Get(own + "/plays/1/audio").body.size(), 44U + 7 * 16000 * 2);
  ASSERT_EQ(RunHarness({"evaluate", "--music", dir / "own-not", "--duration=7", "--db", served.database()}).status, 0);
  EXPECT_EQ(served.Get("/api/experiments/2/plays/1").status, 200);
  EXPECT_EQ(served.Get("/api/experiments/2/plays/1/audio").status, 403);

  // What derives from that experiment may read its music, and nothing else of the machine's.
  Json again = served.Read("/api/experiments/2")["spec"];
  EXPECT_EQ(served.Post("/api/estimates?from=2", again).status, 200);
  EXPECT_THAT(served.Post("/api/estimates", again).body, HasSubstr("harness evaluate --music"));
  EXPECT_EQ(served.Post("/api/estimates?from=1", again).status, 403);
  again["labels"] = dir.path();
  EXPECT_EQ(served.Post("/api/estimates?from=2", again).status, 403);

  std::filesystem::remove(dir / "own/strong-beats.wav");
  EXPECT_EQ(served.Get(own + "/plays/1/audio").status, 404);
  std::filesystem::create_symlink(dir / "own-not/strong-beats.wav", dir / "own/strong-beats.wav");
  EXPECT_EQ(served.Get(own + "/plays/1/audio").status, 403);
}

TEST(DaemonGuards, TheWebNeitherStartsNorResumesWhatFlashesBoards) {
  const TempDir dir;
  const Served served({"--ports", dir / "port"});
  ExperimentSpec spec;
  spec.kind = Kind::kCompare;
  spec.rig.ports = {dir / "port"};
  spec.b_image = dir / "new.uf2";
  Database database(served.database(), Database::Access::kWrite);
  SetStatus(database, QueueExperiment(database, spec, "cli"), status::kCancelled);

  Json again = spec;
  const HttpResponse refused = served.Post("/api/experiments?from=1", again);
  EXPECT_EQ(refused.status, 403);
  EXPECT_THAT(refused.body, HasSubstr("onto real boards"));
  EXPECT_THAT(refused.body, HasSubstr("harness compare --ports"));
  EXPECT_THAT(served.Post("/api/experiments/1/resume").body, HasSubstr("harness resume 1"));
  again["replay"] = true;
  EXPECT_THAT(served.Post("/api/estimates?from=1", again).body, HasSubstr("new.uf2 is gone"));
}

TEST(DaemonGuards, TheCommandForACheckHasOnlyFlagsThatCheckTakes) {
  const Served served;
  const Json check = {{"kind", "check"}, {"baseline", "1"}, {"duration", 8}, {"image", "/new.uf2"}};
  const std::string refusal = served.Post("/api/estimates", check).body;
  EXPECT_THAT(refusal, HasSubstr("--baseline 1 --image /new.uf2"));
  EXPECT_THAT(refusal, ::testing::Not(HasSubstr("--duration")));
}

TEST(DaemonConfigFile, IsReadWithFlagsWinningAndPathsBesideIt) {
  const TempDir dir;
  dir.Write("token", kServedToken);
  dir.Write("songs/.keep", "");
  const std::string config = dir.Write("a.conf", "ports = sim:3\nroom = club\nmusic = songs\ntoken-file = token\n");
  const Served served({"--config", config, "--room", "studio"});
  EXPECT_EQ(served.Get("/api/health").status, 401);
  const Json health = BodyOf(served.Get("/api/health", {{"Authorization", std::string("Bearer ") + kServedToken}}));
  EXPECT_EQ(health["ports"][0], "sim:3");
  EXPECT_EQ(health["room"], "studio");
  EXPECT_EQ(health["music"], dir / "songs");

  const Finished refused = RunHarness({"serve", "--config", dir.Write("b.conf", "\nlistn = 127.0.0.1:0\n")});
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("b.conf:2: unknown setting 'listn'. Did you mean 'listen'?"));
}

TEST(DaemonConfigFile, ThePackagedOneMentionsEveryFlag) {
  const std::string packaged = ReadText(SourceDir() / "deploy/tactus.conf");
  int flags = 0;
  for (const std::string& line : Split(RunHarness({"serve", "--help"}).out, '\n')) {
    if (!line.starts_with("--") || line.starts_with("--config")) continue;
    EXPECT_THAT(packaged, ::testing::ContainsRegex("\n#?" + line.substr(2, line.find(' ') - 2) + " = "));
    ++flags;
  }
  EXPECT_GT(flags, 10);
}

}  // namespace
}  // namespace tactus::testing
