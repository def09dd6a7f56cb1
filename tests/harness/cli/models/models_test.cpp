#include "tests/support/models.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <filesystem>

#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/store/sql.h"
#include "tests/support/process.h"
#include "tests/support/schema.h"

namespace tactus::testing {
namespace {

using ::testing::HasSubstr;

const std::string kBriefRig = " --ports sim:2 --patterns strong-beats,full-mix --duration 9";

class ModelFlags : public ::testing::Test {
 protected:
  Finished Run(const std::string& line) const { return RunHarness(Split(line, ' '), {"TACTUS_DB=" + database_}); }

  Json RunForJson(const std::string& line) const {
    const Finished run = Run(line + " --json");
    EXPECT_EQ(run.status, 0) << line << ": " << run.err;
    return run.json();
  }

  void ExpectRefusal(const std::string& line, const std::string& cause) const {
    const Finished run = Run(line);
    EXPECT_EQ(run.status, 2) << line;
    EXPECT_THAT(run.err, HasSubstr(cause)) << line;
  }

  std::vector<Json> EventsOf(int id) const {
    std::vector<Json> events;
    const Json exported = RunForJson("export " + std::to_string(id));
    for (const Json& take : exported["takes"]) events.push_back(take["events"]);
    return events;
  }

  TempDir dir_;
  std::string database_ = dir_ / "results.db";
  const ModelFile deaf_ = DeafModel();
  const ModelFile nudged_ = NudgedModel(1);
  const std::string deaf_file_ = dir_.Write("deaf.model", deaf_.bytes());
  const std::string nudged_file_ = dir_.Write("nudged.model", nudged_.bytes());
};

TEST_F(ModelFlags, BeatsAndRenderListenWithTheModel) {
  ASSERT_EQ(Run("music render --patterns full-mix --rate 16000 -o " + dir_.path().string()).status, 0);
  const std::string beats = "beats " + dir_ / "full-mix.wav" + " --duration 8";
  EXPECT_GT(Split(Run(beats).out, '\n').size(), 5);
  const Finished deaf = Run(beats + " --model " + deaf_file_);
  EXPECT_EQ(deaf.status, 0);
  EXPECT_EQ(deaf.out, "");
  ExpectRefusal(beats + " --model " + dir_ / "full-mix.wav", "full-mix.wav is not a Tactus model");

  const std::string render = "render full-mix --duration 8 -o " + dir_ / "strip.png";
  EXPECT_GT(RunForJson(render)["beats"].size(), 5);
  EXPECT_EQ(RunForJson(render + " --model " + deaf_file_)["beats"], Json::array());
}

TEST_F(ModelFlags, EveryKindOfExperimentUsesIt) {
  EXPECT_GT(RunForJson("evaluate" + kBriefRig)["f1"], 0.5);
  for (const std::string kind : {"evaluate", "variation", "multi-sweep --params beatoffset --values 7",
                                 "compare --b beatoffset=7 --replay", "tune --params beatoffset --budget 8"}) {
    const Json result = RunForJson(fmt::format("{} --model {}{}", kind, deaf_file_, kBriefRig));
    EXPECT_EQ(result["f1"], 0) << kind;
    EXPECT_EQ(result["models"][0]["id"], deaf_.id()) << kind;
    EXPECT_THAT(result["title"].get<std::string>(), HasSubstr("with model " + deaf_.id()));
    EXPECT_TRUE(MatchesSchema("experiment.schema.json", result.dump()));
  }
}

TEST_F(ModelFlags, EachSideOfAComparisonHasItsOwn) {
  for (const std::string how : {"", " --replay"}) {
    const Json result =
        RunForJson(fmt::format("compare --a-model {} --b-model {}{}{}", deaf_file_, nudged_file_, kBriefRig, how));
    EXPECT_EQ(result["a"]["f1"], 0);
    EXPECT_GT(result["b"]["f1"], 0.5);
    EXPECT_EQ(result["b"]["model"], nudged_.id());
  }
  EXPECT_THAT(Run("show 1").out, HasSubstr("Model " + nudged_.id() + ": Nudged from seed 1\n"));
  EXPECT_THAT(Run("export 1 --csv").out, HasSubstr("," + deaf_.id() + ","));
}

TEST_F(ModelFlags, NothingDependsOnTheFileAfterwards) {
  const Json first = RunForJson("evaluate --model " + nudged_file_ + kBriefRig);
  const std::vector<Json> events = EventsOf(1);
  dir_.Write("nudged.model", deaf_.bytes());
  Database(database_, Database::Access::kWrite)
      .sql()
      .exec(
          "DELETE FROM take_events; DELETE FROM takes; DELETE FROM plays; DELETE FROM reports;"
          "UPDATE experiments SET status = 'interrupted', plays = 0");
  EXPECT_EQ(RunForJson("resume 1")["f1"], first["f1"]);
  EXPECT_EQ(EventsOf(1), events);
  EXPECT_EQ(RunForJson("rescore 1")["f1"], first["f1"]);
  EXPECT_EQ(RunForJson("evaluate --model " + nudged_.id() + kBriefRig)["f1"], first["f1"]);

  EXPECT_EQ(RunForJson("models list")["models"][0]["id"], nudged_.id());
  RunForJson("models export " + nudged_.id() + " -o " + dir_ / "back.model");
  EXPECT_TRUE(ModelFile::Read(dir_ / "back.model") == nudged_);
  ExpectRefusal("models export " + nudged_.id() + " -o " + deaf_file_, "exists already");
  ExpectRefusal("evaluate --model 0badf00d" + kBriefRig, "the database has no model '0badf00d'");
}

TEST_F(ModelFlags, ACaptureCarriesItsModelAndReplaysExactlyWithIt) {
  EXPECT_EQ(RunForJson("capture --model " + nudged_file_ + kBriefRig)["invalid_takes"], Json::array());
  RunForJson("captures export 1 -o " + dir_ / "room.capture");
  database_ = dir_ / "elsewhere.db";
  RunForJson("captures import " + dir_ / "room.capture");
  RunForJson("evaluate --ports replay:1 --model " + nudged_.id());
  EXPECT_EQ(EventsOf(2), EventsOf(1));
  EXPECT_THAT(Run("evaluate --ports replay:1").err, HasSubstr("The capture was made with --model " + nudged_.id()));
  EXPECT_NE(EventsOf(3), EventsOf(1));
}

TEST_F(ModelFlags, ListeningKeepsTheRoomLikeAnyCaptureButIsNoMusic) {
  const Json capture = RunForJson("capture --listen 3 --ports sim:2 --room party");
  EXPECT_EQ(capture["id"], 1);
  EXPECT_TRUE(MatchesSchema("experiment.schema.json", capture.dump()));
  const Json listed = RunForJson("captures list")["captures"][0];
  EXPECT_EQ(listed["takes"], 2);
  EXPECT_NEAR(listed["duration_s"].get<double>(), 6, 0.2);
  EXPECT_EQ(listed["listen"], 3);
  for (const std::string kind : {"evaluate", "compare --b beatoffset=7"})
    ExpectRefusal(kind + " --ports replay:1", "nothing was played in that capture");
  ExpectRefusal("rescore 1", "nothing was played");
  ExpectRefusal("baseline set crowd 1", "nothing was played");

  RunForJson("captures export 1 -o " + dir_ / "crowd.capture");
  EXPECT_EQ(RunForJson("captures import " + dir_ / "crowd.capture")["id"], 2);
  EXPECT_EQ(RunForJson("captures delete 1")["takes"], 2);
  EXPECT_EQ(RunForJson("captures list")["captures"][0]["bytes"], listed["bytes"]);

  ExpectRefusal("capture --listen 0", "--listen takes 1 to 3600 seconds");
  ExpectRefusal("capture --listen 5 --patterns full-mix", "--listen plays nothing");
}

}  // namespace
}  // namespace tactus::testing
