// From a comparison of models to the emulated chip, and back.

#include "tests/support/models.h"

#include "harness/base/json.h"
#include "harness/device/journal.h"
#include "harness/device/link/line_splitter.h"
#include "harness/fleet/fleet.h"
#include "harness/promotion/source_edit.h"
#include "harness/simulation/chip/emulated_board.h"
#include "harness/store/models.h"
#include "harness/store/stored_rig_memory.h"
#include "tests/firmware/boards/images.h"
#include "tests/harness/promotion/promotion_fixture.h"
#include "tests/support/schema.h"

namespace tactus::testing {
namespace {

using ::testing::HasSubstr;

// The shipped image, whose power can be made to fail at a line.
class ChipOnACable final : public Link {
 public:
  explicit ChipOnACable(uint64_t chip_id) : board(ReadUf2(ShippedImage()), chip_id) { board.PowerOn(); }

  void Send(std::string_view line) override {
    is_dark = is_dark || line.starts_with(fails_at);
    if (line.starts_with("model upload 0 ")) ++uploads;
    if (!is_dark) board.Type(std::string(line) + "\n");
  }
  std::optional<std::string> Receive(std::chrono::milliseconds /*timeout*/) override {
    lines_.Append(board.host().TakeReceived());
    return lines_.TakeLine();
  }
  std::string ModelAtBoot() {
    is_dark = false;
    fails_at = "never";
    board.PowerOn();
    return DeviceClient(*this).ReadModels().in_use;
  }

  emu::EmulatedBoard board;
  std::string fails_at = "never";
  bool is_dark = false;
  int uploads = 0;

 private:
  LineSplitter lines_;
};

class PromotedModel : public PromotionFixture {
 protected:
  void SetUp() override {
    PromotionFixture::SetUp();
    rig.spec().b.clear();
    rig.spec().b_model = KeepModel(database, model);
    rig.model_gain = {{model.id(), 0.3}};
  }

  Fleet Connect() {
    Fleet fleet;
    for (ChipOnACable* chip : {&first, &second}) {
      const auto client = std::make_shared<DeviceClient>(*chip);
      fleet.push_back({client->info(), client, ""});
    }
    return fleet;
  }
  RolloutReport Apply() { return ApplyToFleet(database, Connect(), rollout, {}); }
  ModelFile ModelInSource() const { return ModelFile::Read(options.firmware_dir + "/" + kDefaultModelFile); }

  const ModelFile model = NudgedModel(1);
  const std::string shipped = ModelFile::Shipped().id();
  ChipOnACable first{1}, second{2};
  RolloutOptions rollout{std::nullopt, "", false, std::chrono::milliseconds(0)};
};

TEST_F(PromotedModel, ReplacesOneFileReachesTheChipsAndIsTakenBack) {
  const ExperimentId id = Store();
  const Promotion promotion = Promote(database, id, options);
  ASSERT_TRUE(promotion.id);
  EXPECT_TRUE(MatchesSchema("promotion.schema.json", Json(promotion).dump()));
  EXPECT_EQ(Json(promotion)["changes"], Json::array({{{"name", "model"}, {"from", shipped}, {"to", model.id()}}}));
  EXPECT_TRUE(ModelInSource() == model);
  EXPECT_THAT(ReadText(options.firmware_dir + "/settings/version.h"), HasSubstr(std::to_string(version + 1)));
  EXPECT_FALSE(Promote(database, id, options).allowed);

  // The second has a model of its owner's, which the database has never seen.
  const ModelFile own = DeafModel();
  DeviceClient owner(second);
  owner.UseModel(own);
  owner.Save();
  const Json before = FleetStatus(database, Connect());
  EXPECT_TRUE(MatchesSchema("fleet.schema.json", before.dump()));
  EXPECT_EQ(before["devices"][0]["model"]["is_default"], true);
  EXPECT_EQ(before["devices"][0]["unpromoted"][0]["promoted"], model.id());
  EXPECT_EQ(before["devices"][1]["drift"][0]["value"], own.id());

  EXPECT_TRUE(Apply().ok());
  EXPECT_EQ(first.ModelAtBoot(), model.id());
  const Json after = Json(FleetStatus(database, Connect()))["devices"][1];
  EXPECT_EQ(after["model"]["note"], "Nudged from seed 1");
  for (const char* list : {"drift", "unsaved", "unpromoted"}) EXPECT_EQ(after[list], Json::array()) << list;
  EXPECT_EQ(Apply().devices[0].outcome, RolloutOutcome::kUnchanged);
  EXPECT_EQ(first.uploads, 1);

  // Experiments push the owner's model out of the flash.
  for (unsigned seed = 1; seed < 3; ++seed)
    DeviceClient(second).UseModel(Quantise(RandomWeights({8, 8, 0, 8, 8, 8}, seed, 1), ""));
  ASSERT_FALSE(DeviceClient(second).UseHeldModel(own.id()));
  EXPECT_TRUE(RollBackFleet(database, Connect()).ok());
  EXPECT_EQ(first.ModelAtBoot(), shipped);
  EXPECT_EQ(second.ModelAtBoot(), own.id());
}

TEST_F(PromotedModel, ACanaryThatLosesPowerKeepsItsModelAndStopsTheRollout) {
  Promote(database, Store(), options);
  first.fails_at = "model upload 20480 ";
  const RolloutReport report = Apply();
  EXPECT_EQ(report.devices[0].outcome, RolloutOutcome::kFailed);
  EXPECT_EQ(report.devices[1].outcome, RolloutOutcome::kSkipped);
  EXPECT_EQ(first.ModelAtBoot(), shipped);
  EXPECT_EQ(second.uploads, 0);
  EXPECT_TRUE(Apply().ok());
  EXPECT_EQ(first.ModelAtBoot(), model.id());
}

TEST_F(PromotedModel, ALaterPromotionOfSettingsBringsTheModelThatItWasMeasuredWith) {
  Promote(database, Store(), options);
  rig.spec().b_model.clear();
  rig.spec().b = kWinner;
  for (DeviceInfo& device : rig.setup.devices) device.settings_version = version + 1;
  ASSERT_EQ(Promote(database, Store(), options).changes.size(), kWinner.size());
  EXPECT_TRUE(Apply().ok());
  EXPECT_EQ(first.ModelAtBoot(), model.id());
}

TEST_F(PromotedModel, MustBeatTheFirmwaresOwn) {
  rig.spec().a_model = KeepModel(database, DeafModel());
  const Promotion promotion = Promote(database, Store(), options);
  EXPECT_FALSE(promotion.allowed);
  EXPECT_EQ(promotion.validation.value().spec.a_model, "");
  EXPECT_EQ(promotion.validation.value().spec.b_model, model.id());
  EXPECT_EQ(ModelInSource().id(), shipped);
}

TEST_F(PromotedModel, APromotionCutShortPutsTheOldFileBack) {
  const std::string path = options.firmware_dir + "/" + kDefaultModelFile;
  const std::vector<SourceEdit> edits = {{kDefaultModelFile, ReadText(path), std::string(model.bytes())},
                                         {"settings/missing/version.h", "", ""}};
  EXPECT_ANY_THROW(ApplyEdits(options.firmware_dir, edits, [] {}));
  // The undo file is still there, since the second file could not be looked at either.
  model.Write(path);
  folder.Write("firmware/settings/missing/version.h", "");
  UndoCrashedEdits(options.firmware_dir);
  EXPECT_EQ(ModelInSource().id(), shipped);
}

TEST(ModelsUnderTest, AreWrittenOnceAndTheDeviceIsLeftAsFound) {
  ChipOnACable chip(1);
  Database database(":memory:", Database::Access::kCreate);
  StoredRigMemory memory(database);
  const auto small = [](unsigned seed) { return Quantise(RandomWeights({8, 8, 0, 8, 8, 8}, seed, 1), ""); };
  DeviceClient owner(chip);
  owner.UseModel(small(1));
  owner.Save();
  owner.UseModel(small(2));

  DeviceClient client(chip);
  const OriginalState original = ReadOriginalState(memory, client);
  WriteJournal(memory, client.info().id, original);
  chip.uploads = 0;
  for (unsigned play = 0; play < 6; ++play) client.UseModel(small(3 + play % 2));
  EXPECT_EQ(chip.uploads, 2);

  // After a crash the unsaved one is gone, and otherwise it is sent again.
  DeviceClient after_crash(chip);
  EXPECT_TRUE(RestoreFromJournal(memory, after_crash));
  EXPECT_EQ(after_crash.info().found_model, small(1).id());
  RestoreOriginalState(client, original);
  EXPECT_EQ(client.ReadModels().in_use, small(2).id());
  EXPECT_EQ(chip.ModelAtBoot(), small(1).id());
}

}  // namespace
}  // namespace tactus::testing
