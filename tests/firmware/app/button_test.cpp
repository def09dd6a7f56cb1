#include <gmock/gmock.h>

#include "tests/support/device_bench.h"

namespace tactus::testing {
namespace {

using ::testing::HasSubstr;

class DeviceWithButton : public ::testing::Test {
 protected:
  void SetUp() override {
    ConfigureDevice(device_, R"({"ledWidth":3,"buttonPin":1})");
    PlaySilence(device_, 20);
  }

  void Press(int frames, int frames_after = 8) {
    device_.board().SetButton(true);
    PlaySilence(device_, frames);
    device_.board().SetButton(false);
    PlaySilence(device_, frames_after);
  }
  std::string Value(const std::string& name) {
    const std::string line = device_.Ask("get " + name);
    return line.substr(name.size() + 3, line.find("  ") - name.size() - 3);
  }
  void Restart() {
    device_.PowerCycle();
    PlaySilence(device_, 20);
  }

  static constexpr int kUntilKept = 160;
  fw::HostedDevice device_;
};

TEST_F(DeviceWithButton, PressesGoThroughTheLooksAndComeRound) {
  std::vector<std::string> looks;
  do {
    Press(5);
    looks.push_back(Value("generator"));
  } while (looks.back() != "fire" && looks.size() < 99);
  EXPECT_EQ(looks.front(), "show");
  EXPECT_EQ(looks.size(), fw::Looks().size() - 1) << "all but the two instruments, and the show";
}

TEST_F(DeviceWithButton, AHoldStepsTheBrightnessAndComesRound) {
  for (const char* dimmer : {"0.600", "0.350", "0.200", "0.100", "1.000"}) {
    Press(60);
    EXPECT_EQ(Value("dimmer"), dimmer);
  }
  Press(100);
  EXPECT_EQ(Value("dimmer"), "0.350");
  EXPECT_EQ(Value("generator"), "fire");
}

TEST_F(DeviceWithButton, EveryLengthOfPressDoesOneThingOrTheOther) {
  for (int frames = 3; frames < 70; ++frames) {
    device_.Ask("defaults");
    Press(frames);
    EXPECT_NE(Value("generator") == "fire", Value("dimmer") == "1.000") << frames;
  }
}

TEST_F(DeviceWithButton, KeepsWhatItChangedAndNothingElse) {
  device_.Ask("set fireheight 1.5\nsave\nset bayesacf 0.123");
  Press(5);
  Press(60, kUntilKept);
  Restart();
  EXPECT_EQ(Value("generator") + " " + Value("dimmer") + " " + Value("fireheight"), "show 0.600 1.500");
  EXPECT_NE(Value("bayesacf"), "0.123");
  device_.Ask(R"(device upload {"ledWidth":4,"buttonPin":1})");
  Restart();
  EXPECT_EQ(Value("generator"), "show");
}

TEST_F(DeviceWithButton, ErasesAPageOnceInHundredsOfChanges) {
  const size_t before = device_.board().flash().operations();
  for (int press = 0; press < 10; ++press) Press(5);
  PlaySilence(device_, kUntilKept);
  EXPECT_EQ(device_.board().flash().operations() - before, 3) << "quick presses are kept as one";

  fw::HostFlash& flash = device_.board().flash();
  fw::SettingsStore store(flash);
  int erases = 0;
  for (int change = 1; change <= 1000; ++change) {
    store.BeginAmendment(fw::SettingName("dimmer").index, static_cast<float>(change) / 1024);
    erases += store.Step() ? 1 : 0;
    while (store.Step()) continue;
    ASSERT_EQ(fw::SettingsStore(flash).saved().settings.Number("dimmer"), static_cast<float>(change) / 1024);
  }
  EXPECT_EQ(erases, 3);
  EXPECT_EQ(fw::SettingsStore(flash).saved().config.value().button_pin, 1);
}

TEST_F(DeviceWithButton, APowerCutWhileItKeepsLeavesTheOldOrTheNew) {
  for (size_t cut = 0; cut < 3; ++cut) {
    const std::string old_look = Value("generator");
    device_.board().flash().CutPowerAfter(cut);
    Press(5, kUntilKept);
    Restart();
    EXPECT_EQ(Value("generator"), old_look);
    Press(5, kUntilKept);
    const std::string new_look = Value("generator");
    Restart();
    EXPECT_EQ(Value("generator"), new_look);
    EXPECT_NE(new_look, old_look);
  }
}

TEST_F(DeviceWithButton, ASaveMayBreakIntoTheEraseOfAFullPage) {
  for (int frames = 0; frames < 30; frames += 3) {
    const auto is_full = [&] {
      return device_.board().flash().Read(0, 1021) != UINT32_MAX || device_.board().flash().Read(1, 1021) != UINT32_MAX;
    };
    device_.Ask("save\nsave");
    fw::SettingsStore store(device_.board().flash());
    while (!is_full()) store.BeginAmendment(fw::SettingName("dimmer").index, 1);
    Restart();
    Press(5, 128 + frames);
    const std::string look = Value("generator");
    EXPECT_EQ(device_.Ask("save"), "OK\r\n");
    Restart();
    EXPECT_EQ(Value("generator"), look);
  }
}

TEST_F(DeviceWithButton, AStuckButtonChangesNothingInTheEnd) {
  const size_t before = device_.board().flash().operations();
  Press(1200, kUntilKept);
  EXPECT_EQ(Value("generator") + " " + Value("dimmer"), "fire 1.000");
  EXPECT_EQ(device_.board().flash().operations(), before);
}

TEST(Button, ALineThatNeverRestsIsNoPress) {
  for (const float share_low : {0.3F, 0.5F, 0.7F}) {
    fw::Button button;
    fw::Random random;
    int events = 0;
    for (int frame = 0; frame < 20'000; ++frame)
      events += button.Update(random.Chance(share_low)) != fw::Button::Event::kNone;
    EXPECT_LE(events, share_low < 0.4F ? 3 : 0) << share_low;
  }
}

TEST(PicturePacer, LetsOneSlowFramePassThenMakesRoomAndLaterTakesItBack) {
  fw::PicturePacer pacer;
  for (int frame = 0; frame < 2000; ++frame) pacer.OnFrame(frame % 100 == 0);
  EXPECT_EQ(pacer.extra_frames(), 0);
  int changes = 0;
  for (int frame = 0; frame < 20'000; ++frame) {
    const size_t before = pacer.extra_frames();
    pacer.OnFrame(before < 2 && frame % 4 == 0);
    changes += pacer.extra_frames() != before;
  }
  EXPECT_EQ(pacer.extra_frames(), 2);
  EXPECT_LE(changes, 14) << "it tries fewer ever more seldom";
  for (int frame = 0; frame < 20'001; ++frame) pacer.OnFrame(false);
  EXPECT_EQ(pacer.extra_frames(), 0);
}

TEST(Device, KeepsAMapWithItsConfigAndOnlyWithThat) {
  fw::HostedDevice device;
  EXPECT_THAT(device.Ask("device map 2 0000"), ::testing::StartsWith("ERROR"));
  EXPECT_THAT(device.Ask("device map 0 00zz"), ::testing::StartsWith("ERROR"));
  device.Ask("device map 0 0000fe00");
  const std::string reply = device.Ask("device map 2 7ffe");
  const std::string config = R"({"ledWidth":3,"buttonPin":1,"ledMapId":")" + reply.substr(reply.size() - 10, 8) + "\"}";
  ConfigureDevice(device, config);
  device.Ask("set dimmer 0.5\nsave\nreboot");
  ConfigureDevice(device, config);
  EXPECT_EQ(device.Ask("json map"), "{\"map\":\"0000fe007ffe\"}\r\n");
  EXPECT_THAT(device.Ask("json lights"), HasSubstr(R"("mapped":true)"));
  EXPECT_THAT(device.Ask(R"(device upload {"ledWidth":3,"ledMapId":"12345678"})"),
              HasSubstr("WARNING: This device has no map"));
  device.Ask("reboot");
  EXPECT_THAT(device.Ask("json lights"), HasSubstr(R"("mapped":false)"));
}

}  // namespace
}  // namespace tactus::testing
