#include <gmock/gmock.h>

#include <deque>

#include "harness/device/collector.h"
#include "harness/device/device_client.h"
#include "harness/device/device_error.h"

namespace tactus {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

struct SomeFirmware final : Link {
  void Send(std::string_view line) override {
    if (line == "ping 1") return pending.push_back(pong);
    pending.push_back(line == "json info"       ? info
                      : line == "json settings" ? settings
                                                : "Unknown: " + std::string(line));
  }
  std::optional<std::string> Receive(std::chrono::milliseconds /*timeout*/) override {
    if (pending.empty()) return std::nullopt;
    std::string line = pending.front();
    pending.pop_front();
    return line;
  }

  std::string info = R"({"dialect": "open", "version": "1"})";
  std::string settings = R"({"settings": []})";
  std::string pong = R"({"type": "PONG", "id": 1, "t": 5})";
  std::deque<std::string> pending;
};

TEST(OpenDialect, TakesJsonAsLibrariesWriteIt) {
  SomeFirmware firmware;
  firmware.info = R"({ "can": ["reset"], "clockHz": 44100, "dialect": "open", "name": "Hat {2}", "version": 3 })";
  firmware.settings =
      R"({"settings": [{"default": 0.5, "max": 1, "min": 0, "name": "a", "sweep": [0.25, 1], "type": "float", )"
      R"("value": 0.75}, {"name": "b", "type": "bool", "value": 1, "default": false}, )"
      R"({"name": "c", "type": "choice", "choices": ["x", "y"], "value": "y"}]})";
  const DeviceInfo info = DeviceClient(firmware).info();
  EXPECT_EQ(std::tuple(info.name, info.build, info.clock_hz), std::tuple("Hat {2}", "3", 44100));
  EXPECT_TRUE(info.capabilities.resets_tracker && !info.capabilities.saves_settings);
  EXPECT_EQ(info.found, (Configuration{{"a", "0.75"}, {"b", "on"}, {"c", "y"}}));
  EXPECT_EQ(WithDefaults(info.settings, {}), (Configuration{{"a", "0.5"}, {"b", "off"}, {"c", "y"}}));
  EXPECT_THAT(info.settings[0].sweep_values, ElementsAre("0.25", "1"));
  EXPECT_FALSE(info.settings[2].default_is_known);
}

TEST(OpenDialect, AMistakeInAReplyIsNamed) {
  const auto expect_error = [](std::string SomeFirmware::* reply, const char* text, const char* complaint) {
    SomeFirmware firmware;
    firmware.*reply = text;
    EXPECT_THAT([&] { DeviceClient{firmware}; }, ThrowsMessage<DeviceError>(HasSubstr(complaint)));
  };
  expect_error(&SomeFirmware::info, R"({"version":"1"})", R"(it has no "dialect")");
  expect_error(&SomeFirmware::info, R"({"version":"1","dialect":"mine"})", "names the dialect 'mine'");
  expect_error(&SomeFirmware::info, R"({"version":"1","dialect":"open","clockHz":10})", "clockHz is 10");
  expect_error(&SomeFirmware::pong, "pong", "no answer to 'ping 1'");
  expect_error(&SomeFirmware::settings, R"({"settings":[{"name":"a",}]})", "'json settings' cannot be read");
  expect_error(&SomeFirmware::settings, R"({"settings":[{"name":"a","type":"float","min":0,"max":1,"default":2}]})",
               "a=2 is out of range");
}

TEST(OpenDialect, ABeatMayBePredictedButNotBackdated) {
  SomeFirmware firmware;
  const std::unique_ptr<Collector> collector = DeviceClient(firmware).MakeCollector(StreamKind::kEvents);
  for (const char* line :
       {R"({"seq": 1, "t": 5000, "type": "STATE", "raw": 0.1})", R"({"type":"BEAT","seq":2,"t":5100})",
        R"({"type":"PONG","id":1,"t":5700})", R"({"type":"BEAT","seq":3,"t":5600})"}) {
    collector->AddLine(line);
  }
  const RawTake take = collector->Finish({}, {5, 5.75});
  ASSERT_EQ(take.events.beats.size(), 2);
  EXPECT_EQ(std::tuple(take.events.beats[0].time_s, take.events.beats[1].time_s), std::tuple(5.1, 5.7));
  EXPECT_EQ(std::tuple(take.conditions.at("damaged_lines"), take.conditions.at("mic_gain")), std::tuple(0, 40));
}

}  // namespace
}  // namespace tactus
