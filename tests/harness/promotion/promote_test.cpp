#include <fmt/core.h>

#include "firmware/boards/host/hosted_device.h"
#include "harness/base/errors.h"
#include "harness/promotion/firmware_source.h"
#include "tests/harness/promotion/promotion_fixture.h"
#include "tests/support/process.h"
#include "tests/support/schema.h"

namespace tactus::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

class Promoting : public PromotionFixture {
 protected:
  // The reasons for which it was refused, having checked that nothing changed.
  std::vector<std::string> Refused(ExperimentId id) {
    const auto before = Sources();
    const size_t recorded = Recorded().size();
    const Json result = Promote(database, id, options);
    EXPECT_EQ(result["promoted"], false);
    EXPECT_EQ(Sources(), before);
    EXPECT_EQ(Recorded().size(), recorded);
    EXPECT_TRUE(MatchesSchema("promotion.schema.json", result.dump()));
    std::vector<std::string> reasons;
    for (const Json& refusal : result["refusals"]) {
      if (!refusal["overridden"]) reasons.push_back(refusal["reason"]);
    }
    return reasons;
  }

  std::map<std::string, std::string> Sources() const {
    std::map<std::string, std::string> texts;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(options.firmware_dir)) {
      if (entry.is_regular_file()) texts[entry.path()] = ReadText(entry.path());
    }
    return texts;
  }
  Json Recorded() { return PromotionsDocument(database)["promotions"]; }
};

TEST_F(Promoting, RewritesTheDefaultsAndRecordsTheEvidence) {
  const Json result = Promote(database, Store(), options);
  EXPECT_EQ(result["from_version"], version);
  EXPECT_EQ(result["to_version"], version + 1);
  EXPECT_EQ(result["changes"][0]["to"], 187.5);
  EXPECT_THAT(result["v22_commands"], ElementsAre("set bpmmax 187.5", "set fastagcperiod 4321", "save"));
  EXPECT_TRUE(MatchesSchema("promotion.schema.json", result.dump()));
  const FirmwareSource source(folder.path());
  EXPECT_EQ(source.version(), version + 1);
  EXPECT_EQ(source.DefaultOf("fastagcperiod"), "4321");
  ASSERT_EQ(Recorded().size(), 1);
  EXPECT_GT(Recorded()[0]["evidence"]["ci"][0], 0.1);
}

TEST_F(Promoting, ShowsInADryRunTheDiffThatItWouldMake) {
  const ExperimentId id = Store();
  options.dry_run = true;
  EXPECT_THAT(Refused(id), ElementsAre());
  const std::string patch = folder.Write("diff", Json(Promote(database, id, options))["diff"].get<std::string>());
  const auto apply = [&](const char* way) {
    return Process({"/usr/bin/patch", way, "-p1", "-d", folder.path(), "-i", patch}).Wait();
  };
  const auto before = Sources();
  options.dry_run = false;
  Promote(database, id, options);
  ASSERT_EQ(apply("--reverse").status, 0);
  EXPECT_EQ(Sources(), before);
}

TEST_F(Promoting, RefusesAnUnclearResultUnlessForcedAndRecordsTheForce) {
  rig.truth = [](const Configuration&) { return 0.5; };
  const ExperimentId id = Store();
  EXPECT_THAT(Refused(id), ElementsAre("unclear"));
  options.force = true;
  EXPECT_EQ(Json(Promote(database, id, options))["promoted"], true);
  EXPECT_EQ(Recorded()[0]["force"], true);
  EXPECT_EQ(Recorded()[0]["refusals"][0]["overridden"], true);
}

TEST_F(Promoting, RefusesASimulatedResultUnlessAllowed) {
  for (DeviceInfo& device : rig.setup.devices) device.simulated = true;
  const ExperimentId id = Store();
  EXPECT_THAT(Refused(id), ElementsAre("simulated"));
  options.dry_run = options.force = true;
  EXPECT_EQ(Json(Promote(database, id, options))["allowed"], true);
  options.dry_run = options.force = false;
  options.allow_simulated = true;
  EXPECT_EQ(Json(Promote(database, id, options))["promoted"], true);
}

TEST_F(Promoting, RefusesAWinnerThatBreaksAGuardRail) {
  rig.spoil = [](Take& take) { take.scores.tempo_jitter_bpm = take.trial.candidate.settings.empty() ? 1 : 9; };
  EXPECT_THAT(Refused(Store()), ElementsAre("guard_rail"));
}

TEST_F(Promoting, RefusesAWinOverAnythingButTheDefaults) {
  rig.spec().a = {"bpmmin=41"};
  EXPECT_THAT(Refused(Store()), ElementsAre("unvalidated"));
}

TEST_F(Promoting, RefusesAnUnfinishedExperimentEvenByForce) {
  const ExperimentId id = Store();
  SetStatus(database, id, status::kInterrupted);
  options.force = true;
  EXPECT_THAT(Refused(id), ElementsAre("unfinished"));
}

TEST_F(Promoting, RefusesOnceTheDefaultsHaveChangedEvenWithoutANewVersion) {
  const ExperimentId id = Store();
  for (const SourceEdit& edit : FirmwareSource(folder.path()).EditsFor({{"bpmmin", "41"}})) {
    if (edit.name != "settings/version.h") folder.Write("firmware/" + edit.name, edit.after);
  }
  EXPECT_THAT(Refused(id), ElementsAre("stale"));
}

TEST_F(Promoting, NeverPromotesTheSameResultTwice) {
  const ExperimentId id = Store();
  Promote(database, id, options);
  EXPECT_THAT(Refused(id), ElementsAre("stale", "no_change"));
}

TEST_F(Promoting, LeavesTheSourceFormattedWhenALongerValueWrapsALine) {
  std::filesystem::copy(SourceDir() / ".clang-format", folder.path());
  rig.spec().b = {"bpmmax=187.5"};
  // Some of these stand on lines that are nearly full.
  for (const SettingInfo& setting : rig.setup.settings) {
    if (setting.type != SettingInfo::Type::kFloat || !setting.affects_hearing || setting.name == "bpmmax") continue;
    if (setting.trackers.empty())
      rig.spec().b.push_back(setting.name + "=" + ValueFromNumber(setting, setting.min + 0.0123));
  }
  const auto before = Sources();
  const Promotion promotion = Promote(database, Store(), options);
  ASSERT_TRUE(promotion.id);
  size_t rewrapped = 0;
  for (const auto& [path, text] : Sources()) {
    if (text == before.at(path)) continue;
    EXPECT_EQ(Process({"/usr/bin/clang-format", "--dry-run", "--Werror", path}).Wait().status, 0) << path;
    rewrapped += SourceLines(text).size() != SourceLines(before.at(path)).size() ? 1 : 0;
  }
  EXPECT_GT(rewrapped, 0);
  const std::string patch = folder.Write("diff", promotion.diff);
  ASSERT_EQ(Process({"/usr/bin/patch", "--reverse", "-p1", "-d", folder.path(), "-i", patch}).Wait().status, 0);
  EXPECT_EQ(Sources(), before);
}

TEST_F(Promoting, GivesStockDevicesTheirSettingsAndLeavesTheSource) {
  for (DeviceInfo& device : rig.setup.devices) device.dialect = "v22";
  options.firmware_dir = folder / "none";
  const Json result = Promote(database, Store(), options);
  EXPECT_EQ(result["promoted"], true);
  EXPECT_EQ(result["to_version"], nullptr);
  EXPECT_EQ(result["v22_commands"].size(), 3);
}

TEST_F(Promoting, LeavesEveryFileWhenTheRecordCannotBeCommitted) {
  const auto before = Sources();
  const FirmwareSource source(folder.path());
  EXPECT_THROW(ApplyEdits(source.folder(), source.EditsFor({{"bpmmin", "41"}, {"peaktau", "9"}}),
                          [] { throw InputError("disk full"); }),
               InputError);
  EXPECT_EQ(Sources(), before);
}

TEST_F(Promoting, TakesBackEditsThatACrashCutShort) {
  const auto before = Sources();
  Json undo = Json::array();
  const auto edits = FirmwareSource(folder.path()).EditsFor({{"bpmmin", "41"}});
  for (const SourceEdit& edit : edits) undo.push_back({edit.name, edit.before, edit.after});
  folder.Write("firmware/.promotion-undo.json", undo.dump());
  folder.Write("firmware/" + edits[0].name, edits[0].after);
  EXPECT_EQ(FirmwareSource(folder.path()).version(), version);
  EXPECT_EQ(Sources(), before);
}

TEST(FirmwareSources, AreReadThroughWrappingCommentsAndOtherLineEndings) {
  const TempDir folder;
  folder.Write("settings/version.h", "// SETTINGS_VERSION = 1\r\nconstexpr int SETTINGS_VERSION =\r\n  99U;\r\n");
  folder.Write(
      "settings/table/a.h",
      "/* Float(\"x\", \"9\" */ Float(\r\n \"x\", // \"8\"\r\n \"0.3\", 0, 1, \"a \\\" // b\"), Switch(\"y\", \"on\"");
  const std::vector<SourceEdit> edits = FirmwareSource(folder.path()).EditsFor({{"x", "0.75"}, {"y", "off"}});
  EXPECT_EQ(edits[0].after,
            "/* Float(\"x\", \"9\" */ Float(\r\n \"x\", // \"8\"\r\n \"0.75\", 0, 1, \"a \\\" // b\"), Switch(\"y\", "
            "\"off\"");
  EXPECT_THAT(edits[1].after, HasSubstr(" 100U;\r\n"));
  EXPECT_THROW(FirmwareSource(folder / "settings"), InputError);
}

// The portable firmware and the host board as one unit, which boots on the flash image named by its first argument
// and answers the others.
std::string BootProgram(const std::filesystem::path& firmware) {
  std::string program;
  for (const char* part :
       {"app", "audio", "base", "console", "light", "platform", "rhythm", "settings", "boards/host"}) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(firmware / part)) {
      if (entry.path().extension() == ".cpp") program += fmt::format("#include \"{}\"\n", entry.path().string());
    }
  }
  return program + R"(
    #include <cstdio>
    #include "firmware/platform/build_id.h"
    #include "firmware/boards/host/hosted_device.h"
    const char tactus::fw::kBuildStamp[] = "TACTUS_BUILD_ID=000000000000";
    const char tactus::fw::kCommitStamp[] = "TACTUS_COMMIT=";
    const int64_t tactus::fw::kCommitTime = 0;
    int main(int argc, char** argv) {
      static tactus::fw::HostedDevice device;
      auto& image = device.board().flash().image();
      if (std::fread(image.data(), sizeof image, 1, std::fopen(argv[1], "rb")) != 1) return 1;
      device.PowerCycle();
      for (int i = 2; i < argc; ++i) std::fputs(device.Ask(argv[i]).c_str(), stdout);
    })";
}

TEST_F(Promoting, MakesARebuiltDeviceBootWithNewDefaultsAndItsOwnConfig) {
  const auto old = std::make_unique<fw::HostedDevice>();
  old->Type("device upload " + ReadText(SourceDir() / "deploy/devices/hat.json") + "\n");
  old->PowerCycle();
  old->Type("set bpmmin 41\nsave\n");
  old->PowerCycle();
  ASSERT_THAT(old->Ask("get bpmmin"), HasSubstr("= 41"));
  const auto& image = old->board().flash().image();
  const std::string flash = folder.Write("flash", {reinterpret_cast<const char*>(image.data()), sizeof image});

  ASSERT_EQ(Json(Promote(database, Store(), options))["promoted"], true);
  const Finished build =
      Process({TACTUS_CXX_COMPILER, "-std=c++20", "-O0", "-I", folder.path(), "-o", folder / "boot",
               folder.Write("boot.cpp", BootProgram(options.firmware_dir)), BuildDir() / "firmware/shipped_model.cpp"})
          .Wait();
  ASSERT_EQ(build.status, 0) << build.err;

  const auto ask = [&](const char* command) { return Process({folder / "boot", flash, command}).Wait().out; };
  const Json info = Json::parse(ask("json info"));
  EXPECT_EQ(info["settingsVersion"], version + 1);
  EXPECT_EQ(info["device"]["id"], "hat_v1");
  EXPECT_EQ(ask("json config"), old->Ask("json config"));
  EXPECT_THAT(ask("get bpmmax"), HasSubstr("187.5"));
  EXPECT_THAT(ask("get fastagcperiod"), HasSubstr("4321"));
  EXPECT_THAT(ask("get bpmmin"), HasSubstr("= 41"));  // its owner's choice
}

}  // namespace
}  // namespace tactus::testing
