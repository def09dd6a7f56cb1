#include "harness/base/errors.h"
#include "harness/fleet/flash/packaged_image.h"
#include "tests/harness/cli/firmware/flash_bench.h"

namespace tactus::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

// With every key that the latest Blinky build shows.
std::string LaterBlinkyConfig(const Json& changes) {
  Json config = Json::parse(
      R"({"deviceId":"piece","deviceName":"Piece","ledWidth":104,"ledHeight":1,"ledPin":10,"ledPin2":0,"brightness":80,)"
      R"("ledType":82,"orientation":0,"layoutType":0,"battery":false,"upVectorX":0.00,"upVectorY":0.00,"upVectorZ":1.00,)"
      R"("rotationDegrees":0.00,"invertZ":false,"swapXY":false,"invertX":false,"invertY":false,"baudRate":115200,)"
      R"("initTimeoutMs":2000,"sampleRate":16000,"bufferSize":32,"buttonPin":0})");
  config.update(changes);
  return config.dump();
}

TEST_F(FlashCommandTest, KeepsASecondStrandTheChargeCurrentAndALargeDisplay) {
  usb_.Plug({"A", BootStockStandIn(LaterBlinkyConfig({{"ledPin2", 9}, {"battery", true}})), FreshTactus});
  usb_.Plug({"B", BootStockStandIn(LaterBlinkyConfig({{"ledWidth", 32}, {"ledHeight", 32}, {"orientation", 2}})),
             FreshTactus});
  const Finished run = Flash();
  ASSERT_EQ(run.status, 0) << run.err;
  const Json boards = Flash({"--json", "--dry-run"}).json()["devices"];
  EXPECT_EQ(boards[0]["from_dialect"], "tactus");
  EXPECT_EQ(boards[0]["from_config"]["ledPin2"], 9);
  EXPECT_EQ(boards[0]["from_config"]["fastChargeEnabled"], true);
  EXPECT_EQ(boards[1]["from_config"]["ledHeight"], 32);
  EXPECT_EQ(boards[1]["from_config"]["orientation"], 2);
}

TEST_F(FlashCommandTest, TouchesNoBoardIfOneWouldLosePartOfItsConfig) {
  usb_.Plug(Hat("A"));
  usb_.Plug({"B", BootStockStandIn(LaterBlinkyConfig({{"motorPin", 1}})), FreshTactus});
  usb_.Plug({"C", BootStockStandIn(LaterBlinkyConfig({{"ledType", 12390}})), FreshTactus});
  for (const bool dry : {true, false}) {
    const Finished run = dry ? Flash({"--json", "--dry-run"}) : Flash();
    EXPECT_EQ(run.status, 1);
    const Json boards = run.json()["devices"];
    EXPECT_EQ(boards[1]["status"], "refused");
    EXPECT_EQ(boards[1]["lost"], Json::array({"motorPin (1) is unknown to the image"}));
    EXPECT_THAT(boards[2]["error"], ::testing::AllOf(HasSubstr("ledType must be"), HasSubstr("--force")));
  }
  EXPECT_THAT(usb_.events(), IsEmpty());

  const Finished forced = Flash({"--json", "--force"});
  ASSERT_EQ(forced.status, 0) << forced.err;
  EXPECT_EQ(forced.json()["devices"][1]["config"], "partly lost");
  EXPECT_EQ(forced.json()["devices"][2]["config"], "lost");
  EXPECT_THAT(forced.err, HasSubstr(R"("ledType":12390)"));
}

TEST_F(FlashCommandTest, RefusesToTakeASecondStrandToFirmwareThatHasNone) {
  UseImageOf(kStockCode);
  Firmware firmware = BootHostDevice("A");
  firmware->WriteSerial(R"(device upload {"ledWidth":8,"ledPin2":9})"
                        "\n");
  usb_.Plug({"A", std::move(firmware)});
  const Finished run = Flash();
  EXPECT_EQ(run.status, 1);
  EXPECT_EQ(run.json()["devices"][0]["lost"], Json::array({"ledPin2 (9) is unknown to the image"}));
  EXPECT_THAT(usb_.events(), IsEmpty());
}

TEST_F(FlashCommandTest, WarnsBeforeItTakesBluetoothAway) {
  usb_.Plug({"A", BootStockStandIn(LaterBlinkyConfig(Json::object()), true), FreshTactus});
  usb_.Plug({"B", BootStockStandIn(LaterBlinkyConfig(Json::object())), FreshTactus});
  const Finished run = Flash({"--json", "--dry-run"});
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_THAT(run.err, HasSubstr("A runs firmware with Bluetooth"));
  EXPECT_EQ(run.json()["devices"][0]["loses_bluetooth"], true);
  EXPECT_EQ(run.json()["devices"][1]["loses_bluetooth"], false);
}

TEST_F(FlashCommandTest, WritesAgainAfterAStall) {
  for (const bool restarts : {false, true}) {
    FakeBoardPlan board = {restarts ? "B" : "A", BootStockStandIn(""), FreshTactus};
    board.bootloader = "0.8.0-7-gc79626c";
    board.stalls = 2;
    board.stall_restarts_firmware = restarts;
    usb_.Plug(std::move(board));
  }
  const Finished run = Flash();
  ASSERT_EQ(run.status, 0) << run.err;
  const Json result = run.json();
  for (const Json& board : result["devices"]) {
    EXPECT_EQ(board["writes"], 3);
    EXPECT_EQ(board["bootloader"], "0.8.0-7-gc79626c");
  }
}

TEST_F(FlashCommandTest, WritesNothingToABootloaderThatCannotTakeIt) {
  FakeBoardPlan canary = Hat("A");
  canary.bootloader = "0.8.0-4-g1234567";
  EXPECT_THAT(FailureOfCanary(std::move(canary)), HasSubstr("0.8.0-4-g1234567, cannot write"));
  EXPECT_THAT(usb_.events(), ElementsAre("A bootloader"));
}

TEST(PackagedImage, IsThePackagesBeforeTheBuildFolders) {
  const TempDir prefix;
  const std::string program = prefix.Write("bin/harness", "");
  EXPECT_THROW(FindPackagedImage(program), InputError);
  const std::string built = prefix.Write("firmware/tactus.uf2", "");
  EXPECT_TRUE(equivalent(FindPackagedImage(program), built));
  const std::string installed = prefix.Write("share/tactus/firmware/tactus.uf2", "");
  EXPECT_TRUE(equivalent(FindPackagedImage(program), installed));
}

}  // namespace
}  // namespace tactus::testing
