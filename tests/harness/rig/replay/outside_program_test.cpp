#include "harness/rig/replay/outside_program.h"

#include <gmock/gmock.h>

#include <fstream>

#include "harness/base/errors.h"
#include "harness/base/subprocess.h"
#include "tests/support/process.h"

namespace tactus::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

class OutsideProgram : public ::testing::Test {
 protected:
  RawTake RunScript(const std::string& script, double limit_s = 60) const {
    return RunBeatCommand("sh '" + dir_.Write("my tracker.sh", script) + "' {wav}", {16000, std::vector<float>(48000)},
                          100, limit_s);
  }

  TempDir dir_;
};

TEST_F(OutsideProgram, GetsAWavFileThatIsGoneAfterwardsAndItsTimesGoOnTheTracksClock) {
  const RawTake take = RunScript("echo $1 >" + dir_ / "path" + R"(
    [ $(wc -c <$1) = 96044 ] && printf '# beats\n0.5\t4\r\n\n1.0,1\n2.5 2.5 x\n3.4\n')");
  ASSERT_FALSE(take.fault) << take.fault.message;
  std::vector<std::pair<double, int>> beats;
  beats.reserve(take.events.beats.size());
  for (const BeatEvent& beat : take.events.beats) beats.emplace_back(beat.time_s, beat.beat_in_bar);
  EXPECT_THAT(beats, ElementsAre(std::pair(100.5, 4), std::pair(101.0, 1), std::pair(102.5, 0)));
  EXPECT_FALSE(std::filesystem::exists(std::filesystem::path(ReadText(dir_ / "path")).parent_path()));
  EXPECT_FALSE(RunScript("true").fault);
}

TEST_F(OutsideProgram, SpoilsItsTakeAndSaysWhy) {
  for (const auto& [script, cause] : std::vector<std::pair<std::string, std::string>>{
           {"echo 1; echo no licence >&2; exit 3", "sh exited with status 3: no licence"},
           {"ulimit -c 0; kill -SEGV $$", "crashed (Segmentation fault)"},
           {"echo 1; echo hello", "printed 'hello', which is no beat time"},
           {"echo nan", "no beat time"},
           {"echo 1,523", "no beat time"},
           {"echo 1500", "times must be in seconds"},
           {"echo 2; echo 1", "after a later time"},
           {"yes 1", "printed more than"}}) {
    const RawTake take = RunScript(script);
    EXPECT_EQ(take.fault.kind, FaultKind::kCrash) << script;
    EXPECT_THAT(take.fault.message, HasSubstr(cause));
    EXPECT_TRUE(take.events.beats.empty());
  }
}

TEST_F(OutsideProgram, IsStoppedAtItsLimitAndLeavesNothingRunning) {
  EXPECT_THAT(RunScript("sleep 100", 0.1).fault.message, HasSubstr("time limit of 0.1 s"));
  EXPECT_EQ(RunScript("sleep 100 & echo $! >" + dir_ / "pid" + "; echo 1").events.beats.size(), 1);
  EXPECT_TRUE(WaitUntil(
      [&] {
        std::string command;  // a zombie's is empty
        std::ifstream("/proc/" + std::to_string(std::stoi(ReadText(dir_ / "pid"))) + "/cmdline") >> command;
        return command.empty();
      },
      std::chrono::seconds(20)));
}

TEST(BeatCommand, IsSplitWithoutAShell) {
  EXPECT_THAT(SplitCommandLine(R"( a  "b c"d '$e "f' g\ h "" $HOME *)"),
              ElementsAre("a", "b cd", "$e \"f", "g h", "", "$HOME", "*"));
  CheckBeatCommand("cat --in={wav}");
  for (const char* command :
       {"cat", "cat {wav} | sort", "cat {wav}; true", "cat '{wav}", "no-such-tracker {wav}", "/tmp {wav}"})
    EXPECT_THROW(CheckBeatCommand(command), InputError) << command;
}

}  // namespace
}  // namespace tactus::testing
