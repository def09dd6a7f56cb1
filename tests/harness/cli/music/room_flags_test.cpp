#include <gmock/gmock.h>

#include "harness/audio/audio.h"
#include "harness/base/json.h"
#include "tests/support/process.h"

namespace tactus::testing {
namespace {

TEST(RoomFlags, ACaptureOfTheEmptyRoomServesAsNoiseInAMeasuredRoom) {
  const TempDir folder;
  const auto run = [&](std::vector<std::string> arguments) {
    arguments.insert(arguments.end(), {"--db", folder / "results.db"});
    return RunHarness(arguments);
  };
  ASSERT_EQ(run({"capture", "--ports", "sim:1", "--room", "club", "--patterns", "silence", "--duration", "8"}).status,
            0);
  const std::string noise = folder / "empty.wav";
  ASSERT_EQ(run({"captures", "sound", "1", "-o", noise}).status, 0);
  EXPECT_NEAR(MeasureDuration(noise), 8, 0.01);
  EXPECT_EQ(run({"captures", "sound", "1", "--take", "1", "-o", noise}).status, 2);

  const std::string hall = folder.Write("hall.wav", EncodeWav({16000, {0, 0, 0.5F, 0, 0.2F}}));
  const auto f1_with_noise_at = [&](const std::string& level_db) {
    return run({"evaluate", "--ports", "sim:1", "--patterns", "strong-beats", "--duration", "15", "--room", hall,
                "--noise", noise, "--noise-level", level_db, "--json"})
        .json()["f1"]
        .get<double>();
  };
  EXPECT_GT(f1_with_noise_at("-30"), 0.9);
  EXPECT_LT(f1_with_noise_at("35"), 0.5);
  EXPECT_THAT(run({"show", "2"}).out, ::testing::HasSubstr("(room: hall.wav, with empty.wav at -30 dB)"));
}

}  // namespace
}  // namespace tactus::testing
