#include "harness/model/model_commands.h"

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <cstring>

#include "firmware/base/base64.h"
#include "tests/support/device_bench.h"
#include "tests/support/models.h"

namespace tactus::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;

// Two pages long.
ModelFile SmallModel(unsigned seed) { return Quantise(RandomWeights({8, 8, 1, 24, 8, 8}, seed, 0.2F), "Small"); }

// Returns the first refusal, or else the last reply.
std::string Upload(fw::HostedDevice& device, const std::vector<std::string>& lines) {
  std::string reply;
  for (const std::string& line : lines) {
    reply = device.Ask(line);
    if (!reply.starts_with("OK")) break;
  }
  return reply;
}

void Install(fw::HostedDevice& device, const ModelFile& model) {
  ASSERT_EQ(Upload(device, UploadCommands(model)), "OK stored " + model.id() + "\r\n");
  ASSERT_EQ(device.Ask(UseCommand(model)), "OK model " + model.id() + "\r\n");
}

std::string ModelInUse(fw::HostedDevice& device) {
  return device.Ask("json model").substr(std::strlen(R"({"model":")"), 8);
}

std::string ModelAtBoot(fw::HostedDevice& device) {
  device.PowerCycle();
  return ModelInUse(device);
}

std::string UploadLine(size_t offset, std::string_view bytes) {
  fw::FixedText<1000> line("model upload " + std::to_string(offset) + " ");
  fw::WriteBase64(line, std::as_bytes(std::span(bytes)));
  return std::string(line.view());
}

uint32_t BeatsInDrumming(fw::HostedDevice& device) {
  device.Ask("test reset");
  PlayDrum(device, 400);
  return device.music().beat_count;
}

TEST(ModelCommands, AModelIsUsedAtOnceAndKeptOnlyBySave) {
  fw::HostedDevice device;
  const std::string shipped = ModelFile::Shipped().id();
  const ModelFile deaf = DeafModel();
  EXPECT_GT(BeatsInDrumming(device), 4U);
  Install(device, deaf);
  EXPECT_EQ(BeatsInDrumming(device), 0U);
  EXPECT_EQ(ModelAtBoot(device), shipped);

  const size_t operations = device.board().flash().operations();
  device.Ask(UseCommand(deaf));
  EXPECT_EQ(device.board().flash().operations(), operations);
  device.Ask("save");
  ConfigureDevice(device, KnownDeviceConfig("hat"));
  EXPECT_EQ(ModelAtBoot(device), deaf.id());
  EXPECT_EQ(BeatsInDrumming(device), 0U);

  device.Ask("defaults");
  EXPECT_EQ(ModelInUse(device), shipped);
  device.Ask("load");
  EXPECT_EQ(ModelInUse(device), deaf.id());
  device.Ask("factory");
  EXPECT_EQ(ModelInUse(device), shipped);
  EXPECT_EQ(ModelAtBoot(device), shipped);
}

TEST(ModelCommands, APowerCutAtAnyPointLeavesTheOldModelOrTheNew) {
  fw::HostedDevice device;
  const ModelFile old_model = SmallModel(1), new_model = SmallModel(2);
  for (const ModelFile& model : {SmallModel(3), old_model, SmallModel(4)}) Install(device, model);
  device.Ask(UseCommand(old_model) + "\nset dimmer 0.25\nsave");
  fw::HostFlash& flash = device.board().flash();
  const auto before = std::make_unique<fw::HostFlash>(flash);
  std::vector<std::string> lines = UploadCommands(new_model);
  lines.insert(lines.end(), {UseCommand(new_model), "save"});
  device.PowerCycle();
  ASSERT_EQ(Upload(device, lines), "OK\r\n");
  const size_t operations = flash.operations() - before->operations();

  // Every operation near either end, and one in seven between.
  for (size_t cut = 0; cut <= operations; cut += cut < 40 || cut + 60 > operations ? 1 : 7) {
    flash = *before;
    device.PowerCycle();
    flash.CutPowerAfter(cut);
    const bool confirmed = Upload(device, lines) == "OK\r\n";
    ASSERT_TRUE(confirmed || cut < operations);
    ASSERT_EQ(ModelAtBoot(device), (confirmed ? new_model : old_model).id()) << "cut at " << cut;
    ASSERT_THAT(device.Ask("get dimmer"), HasSubstr("0.25"));
    ASSERT_EQ(Upload(device, lines), "OK\r\n") << "again after a cut at " << cut;
    ASSERT_EQ(ModelAtBoot(device), new_model.id());
  }
}

TEST(ModelCommands, AForeignOrOversizedModelIsRefusedBeforeFlashIsTouched) {
  fw::HostedDevice device;
  const auto refusal_of = [&](fw::neural::ModelHeader header) {
    header.file_bytes = fw::neural::ModelFileBytes(header.shape, 0);
    return device.Ask(UploadLine(0, {reinterpret_cast<const char*>(&header), sizeof header}));
  };
  const fw::neural::ModelShape shape = fw::neural::Model().shape();
  EXPECT_THAT(refusal_of({.magic = 0x0A324655, .shape = shape}), StartsWith("ERROR: The model is not a Tactus model"));
  EXPECT_THAT(refusal_of({.format = 2, .shape = shape}), HasSubstr("format of a later release"));
  EXPECT_THAT(refusal_of({.features_version = 2, .shape = shape}), HasSubstr("features of a later release"));
  EXPECT_THAT(refusal_of({.shape = fw::neural::kLargestShape}), HasSubstr("larger than"));
  for (const char* line : {"model upload", "model upload 0", "model upload 0 !!!!", "model upload x AAAAAAAAAAAAAAAA",
                           "model upload 512 AAAAAAAAAAAAAAAA", "model use", "model use 12345678", "model read x 0"})
    EXPECT_THAT(device.Ask(line), StartsWith("ERROR")) << line;
  EXPECT_EQ(device.board().flash().operations(), 0U);
}

TEST(ModelCommands, AModelDamagedOnTheWayIsNotStored) {
  fw::HostedDevice device;
  const ModelFile kept = SmallModel(1), sent = SmallModel(2);
  Install(device, kept);
  std::vector<std::string> changed = UploadCommands(sent), gapped = changed, overlong = changed;
  changed[3][100] = changed[3][100] == 'A' ? 'B' : 'A';
  gapped.erase(gapped.begin() + 3);
  overlong.back() = UploadLine(512 * (overlong.size() - 1), std::string(512, 'x'));
  EXPECT_THAT(Upload(device, changed), StartsWith("ERROR: The model is damaged"));
  EXPECT_THAT(Upload(device, gapped), StartsWith("ERROR: The next offset is 1536"));
  EXPECT_THAT(Upload(device, overlong), StartsWith("ERROR: The model is damaged"));
  EXPECT_THAT(device.Ask(UseCommand(sent)), StartsWith("ERROR: No such model"));
  EXPECT_EQ(ModelInUse(device), kept.id());
}

TEST(ModelCommands, UploadsSpareTheSavedModelAndTheOneInUse) {
  fw::HostedDevice device;
  Install(device, SmallModel(1));
  device.Ask("save");
  Install(device, SmallModel(2));
  for (unsigned seed = 3; seed < 7; ++seed) Upload(device, UploadCommands(SmallModel(seed)));
  const std::string reply = device.Ask("json model");
  EXPECT_THAT(reply,
              HasSubstr("[\"" + SmallModel(1).id() + "\",\"" + SmallModel(2).id() + "\",\"" + SmallModel(6).id()));
}

TEST(ModelCommands, ABoardWhoseSavedModelIsGoneUsesItsOwnAndSaysSo) {
  fw::HostedDevice device;
  Install(device, SmallModel(1));
  device.Ask("save");
  device.board().flash().model_image()[500] ^= 1;
  device.PowerCycle();
  EXPECT_THAT(device.TakeOutput(), HasSubstr("The saved model is lost"));
  EXPECT_EQ(ModelInUse(device), ModelFile::Shipped().id());
  EXPECT_THAT(device.Ask("json model"), HasSubstr(R"("lost":")" + SmallModel(1).id()));
  Install(device, SmallModel(1));
  EXPECT_THAT(device.Ask("json model"), Not(HasSubstr("lost")));
}

TEST(ModelCommands, NoWeightsMakeTheHearingLoseItsNumbers) {
  for (const float largest : {0.0F, 1.0F, 60.0F}) {
    fw::HostedDevice device;
    Install(device, Quantise(RandomWeights({96, 32, 5, 96, 64, 48}, 7, largest), ""));
    for (int frame = 0; frame < 300; ++frame) {
      device.Hear(DrumFrame(frame));
      const fw::MusicState& music = device.music();
      ASSERT_TRUE(std::isfinite(music.bpm + music.phase + music.confidence + music.periodicity)) << largest;
    }
  }
}

RC_GTEST_PROP(Base64, ReadsWhatItWrites, (std::string bytes)) {
  fw::FixedText<1000> text;
  fw::WriteBase64(text, std::as_bytes(std::span(bytes)));
  std::string back(bytes.size(), '?');
  RC_ASSERT(fw::ReadBase64(text.view(), std::as_writable_bytes(std::span(back))).value() == bytes.size());
  RC_ASSERT(back == bytes);
}

}  // namespace
}  // namespace tactus::testing
