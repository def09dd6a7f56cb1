#include <gmock/gmock.h>

#include "harness/model/model_commands.h"
#include "harness/simulation/chip/emulated_device.h"
#include "tests/harness/simulation/chip/shipped_firmware.h"
#include "tests/support/models.h"

namespace tactus::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::StartsWith;

std::string EventsWithModel(VirtualDevice& device, const ModelFile& model, const TestSound& sound) {
  for (const std::string& line : UploadCommands(model)) device.WriteSerial(line + "\n");
  device.WriteSerial(UseCommand(model) + "\n");
  EXPECT_THAT(device.ReadSerial(), ::testing::EndsWith("OK model " + model.id() + "\r\n"));
  device.WriteSerial("stream events\n");
  for (size_t frame = 0; frame < sound.frames(); ++frame) device.Hear(sound.Frame(frame));
  return device.ReadSerial();
}

TEST(EmulatedModels, TheChipAndTheHostHearAlikeWithAnUploadedModel) {
  const TestSound sound = TestSound::Pattern(6);
  const std::string shipped = EventsWithModel(*BootHostDevice("host"), ModelFile::Shipped(), sound);
  for (const ModelFile& model : {NudgedModel(1), Quantise(RandomWeights({96, 32, 5, 96, 64, 48}, 1, 0.2F), "Wide")}) {
    const std::string on_host = EventsWithModel(*BootHostDevice("host"), model, sound);
    EXPECT_EQ(EventsWithModel(*BootEmulatedDevice(ShippedImage(), "emu0"), model, sound), on_host);
    EXPECT_NE(on_host, shipped);
  }
}

TEST_F(ShippedFirmware, KeepsASavedModelThroughAPowerCutInTheNextUploadAndThroughAnUpdate) {
  const ModelFile saved = NudgedModel(1), next = NudgedModel(2);
  Boot();
  for (const std::string& line : UploadCommands(saved)) ASSERT_THAT(Ask(line), StartsWith("OK"));
  Ask(UseCommand(saved) + "\nset dimmer 0.25\nsave");
  for (size_t line = 0; line < 50; ++line) ASSERT_THAT(Ask(UploadCommands(next)[line]), StartsWith("OK"));
  board_->PowerOn();
  const std::string after_cut = Ask("json model");
  EXPECT_THAT(after_cut, StartsWith(R"({"model":")" + saved.id()));
  EXPECT_THAT(after_cut, HasSubstr(R"("stored":[")" + saved.id() + "\"]"));

  Ask("bootloader");
  Wait(3);
  ASSERT_TRUE(board_->in_bootloader());
  board_->Install(image_);
  EXPECT_EQ(Ask("json model"), after_cut);
  EXPECT_THAT(Ask("get dimmer"), HasSubstr("0.25"));
  EXPECT_THAT(board_->crashes(), ::testing::IsEmpty());
}

}  // namespace
}  // namespace tactus::testing
