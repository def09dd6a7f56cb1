#include <sys/stat.h>

#include <algorithm>
#include <csignal>
#include <fstream>

#include "harness/audio/audio.h"
#include "harness/base/host_clock.h"
#include "tests/harness/cli/daemon/served.h"

namespace tactus::testing {
namespace {

TEST(DaemonMusic, AFolderThatOnlyTheUserCanReadIsPlayedInTheDaemonsPlace) {
  if (::geteuid() != 0) GTEST_SKIP() << "needs root, to run the daemon with fewer rights than the command";
  const TempDir dir;
  ASSERT_EQ(RunHarness({"music", "render", "--patterns", "strong-beats", "-o", dir / "home/music"}).status, 0);
  const Served served({}, {}, {"setpriv", "--bounding-set=-dac_override,-dac_read_search", "--inh-caps=-all"});
  const auto evaluate = [&](const std::string& flag) {
    return RunHarness({"evaluate", "--music", dir / "home/music", "--duration=6", "--db", served.database(), flag});
  };
  EXPECT_EQ(evaluate("--json").json()["origin"], "daemon");

  for (const std::string& closed : {dir / "home/music/strong-beats.wav", dir / "home"}) {
    ASSERT_EQ(::chown(closed.c_str(), 65534, 65534), 0);
    ASSERT_EQ(::chmod(closed.c_str(), 0700), 0);
    const Finished run = evaluate("--json");
    ASSERT_EQ(run.status, 0) << run.err;
    EXPECT_EQ(run.json()["origin"], "cli");
    EXPECT_THAT(run.err, HasSubstr("The daemon may not read " + dir / "home/music"));
  }
  EXPECT_EQ(evaluate("--dry-run").status, 0);
  EXPECT_EQ(served.Read("/api/experiments/3")["status"], "finished");
}

// A library that can be made to take many minutes to read: 100 names for one sparse file of silence.
class SlowLibrary : public ::testing::Test {
 protected:
  void SetUp() override {
    const std::string audio = dir_.Write("0.wav", EncodeWav({1000, std::vector<float>(6000)}));
    for (int track = 0; track < 100; ++track) {
      if (track > 0) std::filesystem::create_hard_link(audio, dir_ / (std::to_string(track) + ".wav"));
      dir_.Write(std::to_string(track) + ".beats", "5.2\n5.7\n");
    }
  }

  void Lengthen() const {
    constexpr uint32_t kDataBytes = 7000U * 96000 * 2;
    std::string header = EncodeWav({96000, {}});
    for (int byte = 0; byte < 4; ++byte) header[40 + byte] = static_cast<char>(kDataBytes >> (8 * byte));
    std::ofstream(dir_ / "0.wav", std::ios::binary) << header;
    std::filesystem::resize_file(dir_ / "0.wav", header.size() + kDataBytes);
  }

  // Waits until the daemon has one of the tracks open, or none.
  bool AwaitReading(bool wanted) {
    const std::string descriptors = "/proc/" + std::to_string(served_.process().pid()) + "/fd";
    const auto is_track = [](const std::filesystem::directory_entry& link) {
      std::error_code is_closed;
      return std::filesystem::read_symlink(link, is_closed).extension() == ".wav";
    };
    int looks_alike = 0;
    return WaitUntil(
        [&] {
          const bool is_reading = std::ranges::any_of(std::filesystem::directory_iterator(descriptors), is_track);
          looks_alike = is_reading == wanted ? looks_alike + 1 : 0;
          return looks_alike == 3;
        },
        std::chrono::seconds(60));
  }

  TempDir dir_;
  Served served_{{"--music", dir_.path(), "--ports", "sim:1"}};
};

TEST_F(SlowLibrary, AJobIsCancelledWhileItsMusicIsRead) {
  Json ahead = SweepRequest(kEndlessRepeats);
  ahead["music"] = "";
  const std::string first = served_.Submit(ahead);
  const std::string slow = served_.Submit({{"kind", "evaluate"}});
  Lengthen();
  served_.Post(first + "/cancel");
  ASSERT_TRUE(AwaitReading(true));
  const double asked_s = HostSeconds();
  EXPECT_EQ(BodyOf(served_.Post(slow + "/cancel"))["status"], "cancelled");
  EXPECT_LT(HostSeconds() - asked_s, 60) << "it read the music to the end";
}

TEST_F(SlowLibrary, AShutdownEndsTheListingOfItsTracks) {
  Lengthen();
  const RawConnection listing(served_, RawGet("/api/tracks"));
  ASSERT_TRUE(AwaitReading(true));
  const double asked_s = HostSeconds();
  served_.process().Signal(SIGTERM);
  EXPECT_EQ(served_.process().Wait().status, 0);
  EXPECT_LT(HostSeconds() - asked_s, 60) << "it read the music to the end";
}

TEST_F(SlowLibrary, CtrlCOrAShutdownEndsThePlanningOfAJobAndNothingIsQueued) {
  Lengthen();
  const std::vector<std::string> evaluate = Harness({"evaluate", "--music", dir_.path(), "--db", served_.database()});
  Process interrupted(evaluate);
  ASSERT_TRUE(AwaitReading(true));
  interrupted.Signal(SIGINT);
  ASSERT_TRUE(AwaitReading(false));
  EXPECT_THAT(interrupted.Wait().err, HasSubstr("interrupted"));

  Process turned_away(evaluate);
  ASSERT_TRUE(AwaitReading(true));
  served_.process().Signal(SIGTERM);
  EXPECT_THAT(turned_away.Wait().err, HasSubstr("nothing was queued"));
  EXPECT_EQ(served_.process().Wait().status, 0);
  EXPECT_EQ(RunHarness({"history", "--json", "--db", served_.database()}).json()["total"], 0);
}

}  // namespace
}  // namespace tactus::testing
