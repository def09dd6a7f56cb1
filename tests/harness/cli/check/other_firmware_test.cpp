#include "firmware/platform/build_id.h"
#include "harness/device/commit.h"
#include "tests/firmware/boards/images.h"
#include "tests/harness/cli/check/check_bench.h"
#include "tests/support/schema.h"

namespace tactus::testing {
namespace {

using OtherFirmware = CheckBench;

TEST_F(OtherFirmware, AnEmulatedImageGivesTheVeryEventsOfTheCaptureAndCarriesItsCommit) {
  // So loud that the gain steps on the way.
  Run({"capture", "--ports", "sim:1", "--room", "club", "--patterns", "full-mix", "--duration", "7"});
  std::filesystem::copy_file(ShippedImage(), dir_ / "new.uf2");
  const Finished run = Run({"compare", "--ports", "replay:1", "--b-image", dir_ / "new.uf2", "--json"});
  ASSERT_EQ(run.status, 0) << run.err;
  EXPECT_TRUE(MatchesSchema("experiment.schema.json", run.out));
  EXPECT_EQ(run.json()["images"][0]["commit"], Run({"show", "1", "--json"}).json()["commit"]);
  EXPECT_EQ(run.json()["rig"][0]["dirty"], Commit::Parse(fw::Commit()).is_dirty);

  std::filesystem::remove(dir_ / "new.uf2");
  const Json takes = Run({"export", "2", "--json"}).json()["takes"];
  ASSERT_EQ(takes.size(), 2);
  EXPECT_NE(takes[0].contains("image"), takes[1].contains("image"));
  EXPECT_FALSE(takes[0]["events"]["beats_s"].empty());
  EXPECT_EQ(takes[0]["events"], takes[1]["events"]);
  EXPECT_THAT(Run({"export", "2"}).out, HasSubstr(",new.uf2#"));
  EXPECT_THAT(Run({"promote", "2", "--dry-run"}).out, HasSubstr("a promotion changes only defaults"));
}

TEST_F(OtherFirmware, ACheckRunsAnImageInASimulatedRoomWithItsSettings) {
  Run({"evaluate", "--ports", "sim:1", "--patterns", "strong-beats", "--duration", "7"});
  const Finished run =
      Run({"check", "--baseline", "1", "--image", ShippedImage(), "--set", "tracker=bayes,beatoffset=14", "--json"});
  ASSERT_EQ(run.status, 1) << run.err;
  EXPECT_EQ(run.json()["rig"][0]["id"], "emu-0");
  EXPECT_THAT(Run({"check", "--baseline", "1", "--image", dir_.Write("bad.uf2", "text")}).err,
              HasSubstr("not a UF2 file"));
}

TEST_F(OtherFirmware, AubioHearsWhatTheMicrophonesHeard) {
  const Json result = Measure({"compare", "--ports", "sim:1", "--start", "3", "--b-command", "aubiotrack -i {wav}"});
  EXPECT_TRUE(MatchesSchema("experiment.schema.json", DumpJson(result)));
  EXPECT_FALSE(result["capture_id"].is_null());
  EXPECT_GT(result["b"]["f1"], 0.5);
  EXPECT_THAT(DumpJson(result["notes"]), HasSubstr("may have looked ahead"));
  EXPECT_TRUE(result["best"].is_null());
  EXPECT_EQ(Run({"rescore", result["id"].dump(), "--json"}).json()["delta"], result["delta"]);
}

TEST_F(OtherFirmware, AProgramThatFailsSpoilsItsTakeAndSaysWhy) {
  Measure({"capture", "--ports", "sim:1"});
  const std::string once = dir_.Write("once.sh", "mkdir " + dir_ / "ran" + " 2>/dev/null && echo junk; echo 6");
  const Json result = Run({"compare", "--ports", "replay:1", "--b-command", "sh " + once + " {wav}", "--json"}).json();
  ASSERT_EQ(result["invalid_takes"].size(), 1);
  EXPECT_EQ(result["invalid_takes"][0]["fault"], "sh printed 'junk', which is no beat time");
  EXPECT_EQ(result["tracks"].size(), 1);

  const Finished hopeless = Run({"compare", "--ports", "replay:1", "--b-command", "false {wav}"});
  EXPECT_EQ(hopeless.status, 1);
  EXPECT_THAT(hopeless.err, HasSubstr("false exited with status 1"));
  EXPECT_EQ(Run({"compare", "--ports", "replay:1", "--b-command", "true {wav}", "--b", "bpmmin=70"}).status, 2);
}

}  // namespace
}  // namespace tactus::testing
