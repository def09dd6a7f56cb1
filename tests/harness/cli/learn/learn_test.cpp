#include <gmock/gmock.h>

#include <csignal>

#include "harness/audio/audio.h"
#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/simulation/room/talk.h"
#include "tests/support/process.h"
#include "tests/support/schema.h"

namespace tactus::testing {
namespace {

using ::testing::HasSubstr;

class LearnCommand : public ::testing::Test {
 protected:
  void SetUp() override { ASSERT_EQ(RunHarness({"music", "generate", "-o", music_, "--count", "10"}).status, 0); }

  std::vector<std::string> Words(const std::string& line) const {
    return Split(line + " --db " + dir_ / "results.db", ' ');
  }
  Finished Run(const std::string& line) const { return RunHarness(Words(line)); }
  std::string Learn(const std::string& flags) const { return "learn --music " + music_ + " " + flags; }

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

  TempDir dir_;
  std::string music_ = dir_ / "music";
};

TEST_F(LearnCommand, AKilledRunResumesToTheSameModelWhichOtherCommandsTake) {
  dir_.Write("rooms/hall.wav", EncodeWav({16000, {0.8F, 0, 0, 0.3F}}));
  dir_.Write("rooms/broken.wav", "not sound");
  dir_.Write("crowd.wav", EncodeWav({16000, SynthesiseTalk(25, 3, 1)}));
  const std::string learn =
      Learn("--steps 32 --ports sim:2 --room " + dir_ / "rooms" + " --noise " + dir_ / "crowd.wav");
  const Json whole = RunForJson(learn + " -o " + dir_ / "whole.model");
  EXPECT_TRUE(MatchesSchema("experiment.schema.json", whole.dump()));
  EXPECT_EQ(whole["model"], dir_ / "whole.model");
  EXPECT_EQ(whole["training"]["tracks"], 7);
  EXPECT_EQ(whole["training"]["curve"].size(), 17U);
  EXPECT_EQ(whole["validation"]["tracks"].size(), 3U);
  EXPECT_EQ(whole["validation"]["b"]["model"], whole["training"]["model_id"]);
  EXPECT_LE(whole["validation"]["ci"][0], whole["validation"]["delta"]);
  EXPECT_THAT(whole["notes"].dump(), HasSubstr("broken.wav"));
  EXPECT_THAT(whole["notes"].dump(), HasSubstr("too little to expect a clear gain: add about"));
  EXPECT_THAT(Run("show 1").out, HasSubstr("phantom beats a minute in noise and talk"));
  EXPECT_EQ(RunForJson("rescore 1")["training"], whole["training"]);

  Process killed(Harness(Words(learn + " -o " + dir_ / "resumed.model")), {"TACTUS_THREADS=1"});
  ASSERT_TRUE(WaitUntil([&] {
    const Finished shown = Run("show 2 --json");
    return shown.status == 0 && shown.json().value("/training/curve"_json_pointer, Json::array()).size() > 1;
  }));
  killed.Signal(SIGKILL);
  killed.Wait();
  EXPECT_EQ(RunForJson("resume 2")["validation"], whole["validation"]);
  EXPECT_TRUE(ReadText(dir_ / "resumed.model") == ReadText(dir_ / "whole.model"));
  EXPECT_GT(RunForJson("evaluate --patterns strong-beats --model " + dir_ / "whole.model")["f1"], 0.9);
}

TEST_F(LearnCommand, TakesItsRoomFromACaptureAndItsCrowdFromListening) {
  RunForJson("capture --ports sim:2 --room club --duration 12 --sample 6 --music " + music_);
  RunForJson("capture --ports sim:1 --room party --listen 25");
  const Json heard = RunForJson(Learn("--steps 2 --ports replay:1,replay:2"));
  EXPECT_EQ(heard["capture_id"], 1);
  EXPECT_EQ(heard["training"]["surroundings"], "in the room of the capture, with 1 recording of noise");
  EXPECT_EQ(heard["training"]["tracks"], 7);
  EXPECT_EQ(heard["validation"]["tracks"].size(), 3U);
  EXPECT_EQ(heard["model"], heard["training"]["model_id"]);

  const Json listened = RunForJson(Learn("--steps 2 --ports replay:2"));
  EXPECT_EQ(listened["training"]["surroundings"], "in made-up rooms, with 1 recording of noise");
  ExpectRefusal(Learn("--noise replay:1"), "give it as --ports replay:1");
}

TEST_F(LearnCommand, RefusesWhatCannotWorkBeforeItLearns) {
  ExpectRefusal("learn --patterns strong-beats,full-mix", "too little music to learn from: 2 tracks");
  ExpectRefusal(Learn("--steps 0"), "--steps must be from 1");
  ExpectRefusal(Learn("--ports " + dir_ / "board"), "Record the room first");
  ExpectRefusal(Learn("-o " + dir_ / "absent/mine.model"), "absent");
  ExpectRefusal(Learn("--noise " + dir_.Write("notes.wav", "not sound")), "notes.wav");
  EXPECT_TRUE(RunForJson("history")["experiments"].empty());
  EXPECT_THAT(Run(Learn("--dry-run")).out, HasSubstr("Learn for 300 steps from 7 tracks"));
}

}  // namespace
}  // namespace tactus::testing
