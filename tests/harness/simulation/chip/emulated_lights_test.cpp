#include <gmock/gmock.h>

#include "firmware/boards/host/hosted_device.h"
#include "tests/harness/simulation/chip/shipped_firmware.h"

namespace tactus::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::StartsWith;

class ShippedLights : public ShippedFirmware {
 protected:
  void ExpectSameAsHost(const std::string& device, uint32_t pin, const TestSound& sound,
                        const std::string& stream = "stream events") {
    Boot();
    for (const std::string& command : {UploadCommand(device), std::string("reboot"), stream}) {
      ASSERT_THAT(host_->Ask(command), StartsWith(Ask(command)));  // only the host is heard while it boots
    }
    std::string events;
    for (size_t frame = 0; frame < sound.frames(); ++frame) {
      host_->Hear(sound.Frame(frame));
      board_->Hear(sound.Frame(frame));
      const std::string lines = host_->TakeOutput();
      ASSERT_EQ(board_->host().TakeReceived(), lines) << "frame " << frame;
      ASSERT_EQ(board_->chip().pwm.frame(), host_->board().leds()) << "frame " << frame;
      events += lines;
    }
    EXPECT_THAT(events, HasSubstr(R"("type":"BEAT")"));
    EXPECT_THAT(board_->chip().pwm.frame(), ::testing::Contains(::testing::Gt(0)));
    EXPECT_EQ(board_->chip().pwm.pin(), pin);
    EXPECT_EQ(Ask("ping 7"), host_->Ask("ping 7"));
    EXPECT_LT(board_->DeepestStackBytes(), 7 * 1024);
  }

  // Both the image and the host's firmware.
  void Configure(const std::string& config) {
    Boot();
    for (const std::string& command : {"device upload " + config, std::string("reboot")}) {
      Ask(command);
      host_->Ask(command);
    }
  }

  void HearOnBoth(std::span<const float> frame) {
    host_->Hear(frame);
    board_->Hear(frame);
  }

  std::unique_ptr<fw::HostedDevice> host_ = std::make_unique<fw::HostedDevice>();
};

TEST_F(ShippedLights, GivesTheHostsEventsAndLedFramesOnAPattern) { ExpectSameAsHost("hat", 2, TestSound::Pattern(6)); }

TEST_F(ShippedLights, SendsEverySampleOverUsbWhileItDraws240Leds) {
  ExpectSameAsHost("long_tube", 47, TestSound::Pattern(6), "stream capture");
}

TEST_F(ShippedLights, GivesTheHostsEventsAndLedFramesOnRealMusic) {
  SKIP_WITHOUT_SHARED();
  ExpectSameAsHost("long_tube", 47, TestSound::RealMusic(7));
}

TEST_F(ShippedLights, SendsWholePicturesTo500Leds) {
  Boot();
  Ask(R"(device upload {"ledWidth":20,"ledHeight":25,"ledPin":6,"ledType":82})");
  Ask("reboot");
  Wait(0.1);
  EXPECT_EQ(board_->chip().pwm.frame().size(), 1500);
  EXPECT_EQ(board_->chip().pwm.pin(), 43);
}

TEST_F(ShippedLights, GivesTheSecondHalfOfTheLedsToTheSecondPin) {
  Configure(R"({"ledWidth":104,"ledPin":10,"ledPin2":9,"layoutType":1})");
  const TestSound sound = TestSound::Pattern(0.5);
  for (size_t frame = 0; frame < sound.frames(); ++frame) {
    HearOnBoth(sound.Frame(frame));
    const std::vector<uint8_t>& leds = host_->board().leds();
    ASSERT_EQ(board_->chip().pwm.frame(), std::vector(leds.begin(), leds.begin() + 156));
    ASSERT_EQ(board_->chip().second_pwm.frame(), std::vector(leds.begin() + 156, leds.end()));
  }
  EXPECT_THAT(board_->chip().second_pwm.frame(), ::testing::Contains(::testing::Gt(0)));
  EXPECT_EQ(board_->chip().pwm.pin(), 47);
  EXPECT_EQ(board_->chip().second_pwm.pin(), 46);
}

TEST_F(ShippedLights, DrawsADisplayOf1024LedsAtAnEvenRate) {
  Configure(R"({"ledWidth":32,"ledHeight":32,"orientation":2,"brightness":150})");
  const TestSound sound = TestSound::Pattern(1);
  std::vector<uint8_t> last;
  size_t pictures = 0;
  for (size_t frame = 0; frame < sound.frames(); ++frame) {
    HearOnBoth(sound.Frame(frame));
    if (board_->chip().pwm.frame() == last) continue;
    last = board_->chip().pwm.frame();
    ASSERT_EQ(last, host_->board().leds());
    ++pictures;
  }
  EXPECT_EQ(last.size(), 3 * 1024);
  EXPECT_THAT(Ask("json lights"), HasSubstr(R"("framesPerPicture":4)"));
  EXPECT_EQ(pictures, sound.frames() / 4);
}

}  // namespace
}  // namespace tactus::testing
