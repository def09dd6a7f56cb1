#include <set>

#include "harness/base/text.h"
#include "harness/service/daemon.h"
#include "tests/harness/cli/daemon/served.h"
#include "tests/support/schema.h"

namespace tactus::testing {
namespace {

Json OpenApi() { return ParseJson(ReadText(SourceDir() / "schemas/openapi.json"), "openapi.json"); }

// "GET /api/events telemetry" for each operation, with its query parameters.
std::set<std::string> DescribedOperations() {
  std::set<std::string> operations;
  const Json description = OpenApi();
  for (const auto& [path, methods] : description["paths"].items()) {
    for (const auto& [method, operation] : methods.items()) {
      std::vector<std::string> words = {method, path};
      for (const Json& parameter : operation.value("parameters", Json::array())) {
        if (parameter.value("in", "") == "query") words.push_back(parameter["name"]);
      }
      operations.insert(Join(words, " "));
    }
  }
  return operations;
}

TEST(OpenApiDescription, ListsExactlyTheRoutesAndTheirParameters) {
  const TempDir dir;
  DaemonConfig config;
  config.listen = "127.0.0.1:0";
  config.database = dir / "results.db";
  const Daemon daemon(config);
  std::set<std::string> served;
  for (const Route& route : daemon.routes()) {
    if (!route.pattern.starts_with("/api/") || route.pattern.ends_with(".json")) continue;
    std::vector<std::string> words = {Lowercase(route.method), route.pattern};
    words.insert(words.end(), route.parameters.begin(), route.parameters.end());
    served.insert(Join(words, " "));
  }
  EXPECT_EQ(served, DescribedOperations());
}

TEST(OpenApiDescription, ListsExactlyTheKeysOfASpec) {
  const Json description = OpenApi();
  const Json spec = ExperimentSpec();
  std::set<std::string> described;
  std::set<std::string> real;
  for (const auto& entry : description["components"]["schemas"]["Spec"]["properties"].items())
    described.insert(entry.key());
  for (const auto& entry : spec.items()) real.insert(entry.key());
  EXPECT_EQ(described, real);
}

TEST(OpenApiDescription, FitsEveryJsonAnswer) {
  const TempDir firmware;
  std::filesystem::copy(SourceDir() / "firmware/settings", firmware / "settings",
                        std::filesystem::copy_options::recursive);
  const Served served({"--ports", "sim:2", "--firmware", firmware.path()});
  const Json description = OpenApi();
  EXPECT_EQ(served.Read("/api/openapi.json"), description);
  served.AwaitEnd(served.Submit(SweepRequest()));
  served.AwaitPlays(served.Submit(SweepRequest(kEndlessRepeats)), 1);
  int checked = 0;
  for (const auto& [pattern, methods] : description["paths"].items()) {
    for (const auto& [method, operation] : methods.items()) {
      const Json& answers = operation["responses"];
      const Json success = answers.contains("201") ? answers["201"] : answers["200"];
      if (success["content"].size() != 1 || !success["content"].contains("application/json")) continue;
      std::string path = pattern;
      const bool needs_a_job = path.ends_with("/cancel") || path.ends_with("/resume");
      if (const size_t at = path.find("{id}"); at != std::string::npos) path.replace(at, 4, needs_a_job ? "2" : "1");
      if (const size_t at = path.find("{play}"); at != std::string::npos) path.replace(at, 6, "1");
      const bool takes_spec = path == "/api/experiments" || path == "/api/estimates";
      Json body = takes_spec ? SweepRequest() : Json::object();
      if (path == "/api/lights/piece") body["name"] = "hat";
      if (path == "/api/lights/palette") body["text"] = R"({"palette": [0, "ff0000", 255, "0000ff"]})";
      const HttpResponse response = method == "get" ? served.Get(path) : served.Post(path, body);

      // A simulated sweep is no ground for a promotion and has no sound, and the daemon's files are no business of the
      // web's. No device is named. This daemon has no music; MusicApi holds the answers about a track to their
      // description.
      const bool must_refuse = path == "/api/music/track" || path == "/api/music/edit" ||
                               (method == "post" && (path.ends_with("/promotion") || path.ends_with("/delete") ||
                                                     path == "/api/unreadable" || path == "/api/lights/send" ||
                                                     path.starts_with("/api/fleet/")));
      EXPECT_EQ(response.status >= 400, must_refuse) << path << ": " << response.body;
      Json schema =
          must_refuse ? Json{{"$ref", "#/components/schemas/Error"}} : success["content"]["application/json"]["schema"];
      schema = {{"components", description["components"]}, {"allOf", Json::array({schema})}};
      const std::string file = served.dir().Write(std::to_string(++checked) + ".json", DumpJson(schema));
      EXPECT_TRUE(MatchesSchema(file, response.body)) << method << " " << path;
    }
  }
  EXPECT_GE(checked, 17);
  EXPECT_TRUE(MatchesSchema("experiment.schema.json", served.Get("/api/experiments/1").body));
}

TEST(DaemonApi, PagesFiltersAndExportsTheHistory) {
  const Served served;
  Json evaluate = {{"kind", "evaluate"}, {"duration", 7}, {"patterns", {"strong-beats"}}};
  served.Submit(evaluate);
  served.Submit(SweepRequest());
  evaluate["set"] = {"bayesacf=0.9"};
  served.AwaitEnd(served.Submit(evaluate));
  const auto ids = [&](const std::string& query) {
    std::vector<int> found;
    const Json page = served.Read("/api/experiments?" + query);
    for (const Json& experiment : page["experiments"]) found.push_back(experiment["id"]);
    return found;
  };
  EXPECT_THAT(ids(""), ::testing::ElementsAre(3, 2, 1));
  EXPECT_THAT(ids("limit=1&offset=1"), ::testing::ElementsAre(2));
  EXPECT_THAT(ids("kind=evaluate&status=finished&simulated=true"), ::testing::ElementsAre(3, 1));
  EXPECT_THAT(ids("search=BayesACF"), ::testing::ElementsAre(3, 2));
  EXPECT_THAT(ids("search=sweep%20%20bayesacf"), ::testing::ElementsAre(2));
  EXPECT_THAT(ids("search=%231"), ::testing::ElementsAre(1));
  EXPECT_THAT(ids("search=Strong-Beats%20evaluate"), ::testing::ElementsAre(3, 1));
  for (const char* absent : {"auto", "replay", "sweep%20zither", "%2310", "%FF"}) {
    EXPECT_THAT(ids(std::string("search=") + absent), ::testing::IsEmpty()) << absent;
  }
  EXPECT_THAT(ids("search=%27%20OR%201--%25"), ::testing::IsEmpty());
  EXPECT_EQ(served.Get("/api/experiments?limit=-1").status, 400);
  EXPECT_EQ(served.Get("/api/experiments/4").status, 404);
  EXPECT_EQ(served.Get("/api/experiments/2/plays/3").status, 404);
  EXPECT_EQ(served.Get("/api/experiments/2/export").body, RunHarness({"export", "2", "--db", served.database()}).out);

  // The second played other tracks and the third changed a setting, so neither is pooled with the first.
  const Json series = served.Read("/api/versions")["series"];
  ASSERT_FALSE(series.empty());
  EXPECT_EQ(series.back()["versions"][0]["experiments"], 1);
  EXPECT_EQ(series.back()["versions"][0]["f1"], served.Read("/api/experiments/1")["f1"]);
}

TEST(DaemonApi, APlaysHitsMissesAndFalseBeatsAreThoseThatWereScored) {
  const Served served;
  const std::string experiment =
      served.Submit({{"kind", "variation"}, {"duration", 20}, {"patterns", {"phase-shift"}}});
  served.AwaitEnd(experiment);
  const Json takes = served.Read(experiment + "/plays/1")["takes"];
  ASSERT_EQ(takes.size(), 4U);
  for (const Json& take : takes) {
    EXPECT_EQ(take["scores"]["true_positives"], take["matching"]["hits_s"].size());
    EXPECT_EQ(take["scores"]["false_positives"], take["matching"]["false_s"].size());
    EXPECT_EQ(take["scores"]["false_negatives"], take["matching"]["misses_s"].size());
  }
}

}  // namespace
}  // namespace tactus::testing
