#include "harness/run/live/device_checks.h"

#include "tests/support/errors.h"

namespace tactus {
namespace {

SettingInfo FloatSetting(const std::string& name, double max) {
  SettingInfo setting;
  setting.name = name;
  setting.max = max;
  setting.default_value = "1";
  setting.sweep_values = {"0", "1", "2"};
  return setting;
}

std::vector<DeviceInfo> TwoUnlikeDevices() {
  return {{"A", "/dev/a", "", "tactus", "b1", 22, false, {FloatSetting("both", 2), FloatSetting("own", 2)}},
          {"B", "/dev/b", "", "v22", "b1", {}, false, {FloatSetting("both", 1.5)}}};
}

TEST(DeviceChecks, CommonSettingsAreWhatEveryDeviceAccepts) {
  const SettingsTable common = CommonSettings(TwoUnlikeDevices());
  ASSERT_EQ(common.size(), 1);
  EXPECT_EQ(common[0].max, 1.5);
  EXPECT_THAT(common[0].sweep_values, ::testing::ElementsAre("0", "1"));
}

TEST(DeviceChecks, RealAndSimulatedDevicesAreNeverPooled) {
  std::vector<DeviceInfo> devices = TwoUnlikeDevices();
  devices[1].simulated = true;
  EXPECT_INPUT_ERROR(CommonSettings(devices), "never pooled");
}

TEST(DeviceChecks, ResumingTakesFewerOrMovedDevicesButNoOthers) {
  const std::vector<DeviceInfo> original = TwoUnlikeDevices();
  std::vector<DeviceInfo> present = {original[1]};
  present[0].port = "/dev/moved";
  EXPECT_NO_THROW(CheckSameDevices(original, present));
  present[0].build = "b2";
  EXPECT_INPUT_ERROR(CheckSameDevices(original, present), "ran build b1 and now runs b2");
  present[0].id = "C";
  EXPECT_INPUT_ERROR(CheckSameDevices(original, present), "was not part of this experiment");
}

}  // namespace
}  // namespace tactus
