#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "tests/harness/simulation/chip/shipped_firmware.h"

namespace tactus::testing {
namespace {

using ::testing::HasSubstr;

constexpr double kUsualCyclesPerInstruction = 2.2;

// The image on a chip where code takes time.
class ShippedInTime : public ShippedFirmware {
 protected:
  void Start(const std::string& config, const std::vector<std::string>& commands) {
    Boot();
    Ask("device upload " + config);
    Ask("reboot");
    for (const std::string& command : commands) Ask(command);
  }

  // Returns what the board said meanwhile.
  std::string Play(int frames, double cycles_per_instruction) {
    for (int frame = 0; frame < frames; ++frame) {
      board_->HearInTime(sound_.Frame(next_frame_++ % sound_.frames()), cycles_per_instruction);
    }
    return board_->host().TakeReceived();
  }

  // Between the last twenty pictures, rounded to frames of 16 ms.
  std::set<long> FramesBetweenPictures() const {
    const std::vector<uint64_t>& starts_us = board_->chip().pwm.starts_us();
    std::set<long> gaps;
    for (size_t i = std::max<size_t>(starts_us.size(), 21) - 20; i < starts_us.size(); ++i) {
      gaps.insert(std::lround(static_cast<double>(starts_us[i] - starts_us[i - 1]) / 16'000));
    }
    return gaps;
  }

  void ExpectNothingLost() {
    Ask("stream off");
    EXPECT_THAT(Ask("json info"), HasSubstr(R"("audioOverruns":0,"audioSamplesLost":0,"linesDropped":0)"));
    EXPECT_THAT(board_->crashes(), ::testing::IsEmpty());
  }

  TestSound sound_ = TestSound::Pattern(6);
  size_t next_frame_ = 0;
};

constexpr const char* kFiveHundredLeds = R"({"ledWidth":20,"ledHeight":25})";

TEST_F(ShippedInTime, CapturesAndAnswersWhileItDraws500LedsOfWaterEvenly) {
  Start(kFiveHundredLeds, {"gen water", "effect hue", "stream capture"});
  Play(250, kUsualCyclesPerInstruction);
  board_->host().Send("ping 5\n");
  EXPECT_THAT(Play(3, kUsualCyclesPerInstruction), HasSubstr(R"("PONG","id":5)"));
  EXPECT_EQ(FramesBetweenPictures().size(), 1);
  ExpectNothingLost();
}

TEST_F(ShippedInTime, ASlowerChipDropsPicturesEvenlyAndLosesNothingElse) {
  Start(R"({"ledWidth":4,"ledHeight":60})", {"gen water", "stream events"});
  Play(20, kUsualCyclesPerInstruction);
  const long planned = *FramesBetweenPictures().begin();
  Play(300, 3.6);
  EXPECT_THAT(FramesBetweenPictures(), ::testing::ElementsAre(::testing::Gt(planned)));
  // A capture leaves this chip next to no time, so pictures then go wherever its packets leave room.
  Ask("stream capture");
  Play(120, 3.6);
  ExpectNothingLost();
}

TEST_F(ShippedInTime, ReachesTheBootloaderEvenIfHearingAloneIsTooMuch) {
  Start(kFiveHundredLeds, {});
  Play(40, 20);
  board_->host().Send("bootloader\n");
  EXPECT_THAT(Play(60, 20), HasSubstr("Entering UF2 bootloader"));
  Play(200, 20);
  EXPECT_TRUE(board_->in_bootloader());
}

// The model of the PWM throws if a piece of a picture is late.
TEST_F(ShippedInTime, ASaveSpoilsNoPictureOnTwoLongStrands) {
  Start(R"({"ledWidth":32,"ledHeight":32,"ledPin2":9})", {"gen comet"});
  std::string said;
  for (int save = 0; save < 4; ++save) {
    Play(5 + save, kUsualCyclesPerInstruction);
    board_->host().Send("save\n");
    said += Play(20, kUsualCyclesPerInstruction);
  }
  EXPECT_EQ(said, "OK\r\nOK\r\nOK\r\nOK\r\n");
  EXPECT_EQ(board_->chip().second_pwm.frame().size(), 1536);
  ExpectNothingLost();
}

class ShippedButton : public ShippedInTime {
 protected:
  static constexpr uint32_t kPinD1 = 3;

  void SetUp() override {
    Start(R"({"ledWidth":30,"buttonPin":1})", {});
    Wait(0.3);
  }

  // It bounces as it closes and as it opens.
  void Push(double seconds) {
    for (const bool down : {true, false, true}) board_->Ground(kPinD1, down);
    Wait(seconds);
    for (const bool down : {false, true, false}) board_->Ground(kPinD1, down);
    Wait(0.15);
  }
};

TEST_F(ShippedButton, APressChangesTheLookAHoldDimsAndBothOutlastThePower) {
  Push(0.1);
  Push(1);
  Wait(2.2);
  board_->PowerOn();
  EXPECT_THAT(Ask("get generator\nget dimmer"), ::testing::AllOf(HasSubstr("= show"), HasSubstr("= 0.600")));
}

// Mains hum beats with the frames, so that the pin is low at every look for a fifth of a second at a time.
TEST_F(ShippedButton, HumAndSpikesAreNoPress) {
  for (int frame = 0; frame < 200; ++frame) {
    for (int ms = 16 * frame; ms < 16 * frame + 16; ++ms) board_->Ground(kPinD1, ms * 60 % 1000 < 500);
    Wait(0.01);
  }
  for (int spike = 0; spike < 6; ++spike) {
    board_->Ground(kPinD1, false);
    Wait(0.3);
    board_->Ground(kPinD1, true);
    Wait(0.04);
  }
  board_->Ground(kPinD1, false);
  Wait(0.3);
  EXPECT_THAT(Ask("get generator\nget dimmer"), ::testing::AllOf(HasSubstr("= fire"), HasSubstr("= 1.000")));
}

}  // namespace
}  // namespace tactus::testing
