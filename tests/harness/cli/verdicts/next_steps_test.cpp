#include <gmock/gmock.h>

#include <filesystem>

#include "harness/base/files.h"
#include "harness/base/json.h"
#include "harness/base/text.h"
#include "tests/support/echoing_hall.h"
#include "tests/support/process.h"
#include "tests/support/schema.h"

namespace tactus::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;
using ::testing::StartsWith;

// A user who does whatever a report says, with the commands as it prints them.
class ObedientUser : public ::testing::Test {
 protected:
  void SetUp() override {
    WriteFileAtomically(folder / "hall.wav", EchoingHall());
    std::filesystem::create_directory(folder / "firmware");
    std::filesystem::copy(SourceDir() / "firmware/settings", folder / "firmware/settings",
                          std::filesystem::copy_options::recursive);
    AddSongs(12);
  }

  Json Type(const std::string& command) const {
    const std::string line = "cd " + ShellWord(folder / ".") + " && " + ShellWord(Harness({}).front()) +
                             command.substr(std::string_view("harness").size()) + " --json";
    const Finished finished = Process({"/bin/sh", "-c", line}, {"TACTUS_DB=results.db"}).Wait();
    EXPECT_EQ(finished.status, 0) << command << "\n" << finished.err << finished.out;
    return finished.json();
  }

  void AddSongs(size_t count) {
    Type("harness music generate -o music --duration 10 --count " + std::to_string(count) + " --seed " +
         std::to_string(++batches_));
  }

  std::string Shown(const Json& report) const {
    return RunHarness({"show", report["id"].dump(), "--db", folder / "results.db"}).out;
  }

  Json Ask(const std::string& question) const { return Type("harness " + question + " --music music --ports sim:2"); }

  // The actions that were offered on the way, from this report to the end.
  std::vector<std::string> Follow(Json report) {
    std::vector<std::string> actions;
    while (!report.at("next_steps").empty() && actions.size() < 5) {
      EXPECT_TRUE(MatchesSchema("experiment.schema.json", report.dump()));
      const Json step = report["next_steps"][0];
      const std::string action = actions.emplace_back(step["action"]);
      EXPECT_EQ(Shown(report).find("Next: ") != std::string::npos, action == "run" || action == "promote");
      if (step["command"].is_null()) break;
      EXPECT_THAT(Shown(report), HasSubstr(step["command"].get<std::string>() + " --db "));
      if (action == "add_music") AddSongs(step["songs_to_add"]);
      report = Type(step["command"]);
      if (action == "promote") {
        EXPECT_EQ(report["promoted"], true);
        break;
      }
      EXPECT_EQ(report["music"].size(), step["tracks"]);
    }
    return actions;
  }

  TempDir folder;

 private:
  int batches_ = 0;
};

TEST_F(ObedientUser, PromotesTheWinnerOfASweep) {
  EXPECT_THAT(Follow(Ask("multi-sweep --params beatoffset --values 10 --room hall.wav")), ElementsAre("promote"));
}

TEST_F(ObedientUser, PromotesTheWinnerOfAComparisonOnce) {
  const Json report = Ask("compare --b beatoffset=10 --room hall.wav");
  EXPECT_THAT(Follow(report), ElementsAre("promote"));
  EXPECT_THAT(Follow(Type("harness show " + report["id"].dump())), ElementsAre("none"));
}

TEST_F(ObedientUser, IsWarnedThatAWinnerHasYetToMeetTheDefaults) {
  const Json report = Ask("compare --a beatoffset=2 --b beatoffset=10 --room hall.wav");
  EXPECT_THAT(Shown(report), HasSubstr("It has beaten beatoffset=2, and is promoted only if"));
  EXPECT_THAT(Follow(report), ElementsAre("promote"));
}

TEST_F(ObedientUser, PromotesTheWinnerOfATuning) {
  EXPECT_THAT(Follow(Ask("tune --params beatoffset --budget 24 --room hall.wav")), ElementsAre("promote"));
}

TEST_F(ObedientUser, IsNotSentToPromoteTheDefaultsOrWhatWasKept) {
  const Json back = Ask("compare --a beatoffset=14");
  EXPECT_THAT(back["summary"].get<std::string>(), StartsWith("Change back to b (defaults)"));
  EXPECT_THAT(Follow(back), ElementsAre("none"));
  EXPECT_THAT(Follow(Ask("multi-sweep --params beatoffset --values 5 --set beatoffset=14")), ElementsAre("none"));
  EXPECT_THAT(Follow(Ask("compare --a beatoffset=10 --room hall.wav")), IsEmpty());
  EXPECT_THAT(Follow(Ask("multi-sweep --params beatoffset --values 14")), IsEmpty());
  EXPECT_THAT(Follow(Ask("evaluate --sample 2")), IsEmpty());
}

TEST_F(ObedientUser, AddsSongsAndThenGetsAnAnswer) {
  const std::string question = "compare --b beatoffset=10 --room hall.wav --sample 1";
  const Json report = Ask(question);
  EXPECT_THAT(Shown(report), HasSubstr("the library has 12 that can be used: add"));
  EXPECT_THAT(report["next_steps"][0]["spec"]["room"].get<std::string>(), StartsWith("/"));
  EXPECT_EQ(report["follow_up"], nullptr);
  EXPECT_THAT(Follow(report), ElementsAre("add_music", "promote"));
  EXPECT_EQ(Ask(question)["next_steps"][0]["action"], "run");
}

TEST_F(ObedientUser, GoesFromPartOfACaptureToAllOfIt) {
  const std::string capture = Ask("capture --room hall.wav")["id"].dump();
  // So many values that two tracks cannot pass the correction.
  const Json report = Type("harness multi-sweep --params beatoffset --values 0:15:1 --ports replay:" + capture +
                           " --patterns generated-1-0001,generated-1-0002");
  EXPECT_THAT(Follow(report), ElementsAre("run", "promote"));
}

TEST_F(ObedientUser, IsSparedQuestionsThatAreNotWorthAsking) {
  const Json report = Ask("multi-sweep --params bayesacf --values 0 --sample 4");
  EXPECT_THAT(Follow(report), ElementsAre("none"));
  EXPECT_THAT(Shown(report), HasSubstr("not worth"));
  const Json patterns = Type("harness compare --b beatoffset=14 --patterns strong-beats --duration 8");
  EXPECT_THAT(Follow(patterns), ElementsAre("add_music"));
  EXPECT_THAT(Shown(patterns), Not(HasSubstr("YOUR_MUSIC")));
}

TEST_F(ObedientUser, IsToldWhatWasLeftOut) {
  WriteFileAtomically(folder / "music/broken.wav", "no sound");
  WriteFileAtomically(folder / "music/broken.beats", "1\n2\n3\n");
  const Json report = Ask("variation --repeats 1 --skip-bad --sim-fault 1:unplug");
  EXPECT_EQ(report["devices"][1]["cause"], "link");
  const std::string text = Shown(report);
  for (const char* said : {"Skipped broken: ", "sim-1 gave no valid take", "1 invalid take of sim-1 (1 redone)",
                           "sim-1 is an outlier: it dropped out"})
    EXPECT_THAT(text, HasSubstr(said));
  EXPECT_THAT(Shown(Ask("evaluate --replay --skip-bad")), HasSubstr("Skipped broken: "));
}

}  // namespace
}  // namespace tactus::testing
