// The whole job, as the manual tells it: from music without labels to a board that runs the new defaults.

#include <gmock/gmock.h>

#include <filesystem>
#include <string>
#include <vector>

#include "harness/base/json.h"
#include "harness/base/random.h"
#include "harness/device/link/line_splitter.h"
#include "harness/fleet/fleet.h"
#include "harness/simulation/chip/emulated_board.h"
#include "tests/firmware/boards/images.h"
#include "tests/support/echoing_hall.h"
#include "tests/support/process.h"
#include "tests/support/schema.h"

namespace tactus::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::StartsWith;

// A board that keeps its flash from one image to the next.
class FlashableBoard final : public Link {
 public:
  FlashableBoard() : board_(ReadUf2(ShippedImage()), 1) { board_.PowerOn(); }

  void Send(std::string_view line) override { board_.Type(std::string(line) + "\n"); }
  std::optional<std::string> Receive(std::chrono::milliseconds /*timeout*/) override {
    constexpr int kMostFrames = 60;  // a save takes time
    const std::vector<float> silence(fw::kFrameSamples);
    for (int frame = 0; frame < kMostFrames; ++frame) {
      lines_.Append(board_.host().TakeReceived());
      if (std::optional<std::string> line = lines_.TakeLine()) return line;
      board_.Hear(silence);
    }
    return std::nullopt;
  }

  Fleet AsFleet() {
    const auto client = std::make_shared<DeviceClient>(*this);
    return {{client->info(), client, ""}};
  }

  void Flash(const std::string& image) {
    Send("bootloader");
    ASSERT_TRUE(board_.in_bootloader());
    board_.Install(ReadUf2(image));
  }

 private:
  emu::EmulatedBoard board_;
  LineSplitter lines_;
};

class TheWholeJob : public ::testing::Test {
 protected:
  static Json Succeeding(std::vector<std::string> words) {
    words.emplace_back("--json");
    const Finished finished = RunHarness(words);
    EXPECT_EQ(finished.status, 0) << words[0] << ": " << finished.err << finished.out;
    return finished.json();
  }

  Json Stored(std::vector<std::string> words) const {
    words.insert(words.end(), {"--db", folder / "results.db"});
    return Succeeding(words);
  }

  void MakeUnlabelledMusic() const {
    const Json songs = Succeeding({"music", "generate", "-o", folder / "music", "--count", "24", "--duration", "14"});
    for (const Json& song : songs["tracks"]) {
      ASSERT_TRUE(std::filesystem::remove(folder / ("music/" + song["id"].get<std::string>() + ".beats.json")));
    }
  }

  void CopySource() const {
    std::filesystem::create_directory(folder / "source");
    for (const char* part : {"firmware", "cmake", "scripts", ".clang-format", "CMakeLists.txt"}) {
      std::filesystem::copy(SourceDir() / part, folder.path() / "source" / part,
                            std::filesystem::copy_options::recursive);
    }
  }

  TempDir folder;
};

TEST_F(TheWholeJob, LeadsFromUnlabelledMusicToAFlashedBoardWithNewDefaults) {
  ASSERT_NO_FATAL_FAILURE(MakeUnlabelledMusic());
  ASSERT_EQ(Succeeding({"music", "label", "--music", folder / "music", "--all"})["tracks"].size(), 24);

  const std::string hall = folder.Write("hall.wav", EchoingHall());
  const Json capture =
      Stored({"capture", "--ports", "sim:1", "--room", hall, "--music", folder / "music", "--sample", "12"});
  const Json sweep = Stored(
      {"multi-sweep", "--ports", "replay:" + capture["id"].dump(), "--params", "beatoffset", "--values", "2,11"});
  EXPECT_TRUE(MatchesSchema("experiment.schema.json", sweep.dump()));
  EXPECT_EQ(sweep["model_labelled_tracks"], 12);
  ASSERT_THAT(sweep["summary"].get<std::string>(), StartsWith("Change beatoffset"));

  CopySource();
  const Json promotion =
      Stored({"promote", sweep["id"].dump(), "--validate", "--allow-simulated", "--firmware", folder / "source"});
  ASSERT_EQ(promotion["promoted"], true);
  EXPECT_TRUE(MatchesSchema("promotion.schema.json", promotion.dump()));
  EXPECT_THAT(promotion["notes"].dump(), HasSubstr("had no part in choosing it"));
  ASSERT_EQ(promotion["changes"].size(), 1);
  EXPECT_EQ(promotion["changes"][0]["to"], 11);

  const Finished build = Process({folder / "source/scripts/firmware.sh", folder / "image"}).Wait();
  ASSERT_EQ(build.status, 0) << build.err;
  const std::string image = folder / "image/tactus.uf2";
  const auto f1_on = [&](const std::string& port) {
    return Stored({"evaluate", "--ports", port, "--room", hall, "--patterns", "full-mix", "--duration", "12"})["f1"]
        .get<double>();
  };
  EXPECT_GT(f1_on("emu:" + image), f1_on("sim:1") + 0.5);

  Database database(folder / "results.db", Database::Access::kWrite);
  FlashableBoard board;
  RolloutOptions options;
  options.trial_period = {};
  ASSERT_TRUE(ApplyToFleet(database, board.AsFleet(), options, {}).ok());
  const MemberStatus applied = FleetStatus(database, board.AsFleet()).devices[0];
  EXPECT_EQ(applied.promotions.value().size(), 1);
  EXPECT_THAT(applied.drift.value(), IsEmpty());
  ASSERT_NO_FATAL_FAILURE(board.Flash(image));
  const MemberStatus status = FleetStatus(database, board.AsFleet()).devices[0];
  EXPECT_EQ(status.device.settings_version, promotion["to_version"].get<int>());
  EXPECT_THAT(status.drift.value(), IsEmpty());
  EXPECT_THAT(status.unsaved.value(), IsEmpty());
  EXPECT_THAT(status.unpromoted.value(), IsEmpty());
}

}  // namespace
}  // namespace tactus::testing
