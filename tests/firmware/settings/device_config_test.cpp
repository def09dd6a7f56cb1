#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <numeric>

#include "tests/support/device_bench.h"
#include "tests/support/schema.h"

namespace tactus::testing {
namespace {

constexpr const char* kDeviceConfigSchema = "device_config.schema.json";

std::string NameInConfig(const std::string& quoted) {
  const auto config = fw::ParseDeviceConfig(R"({"ledWidth":1,"deviceName":)" + quoted + "}").config;
  return config ? std::string(config->name.view()) : "refused";
}

TEST(DeviceConfig, TheKnownDevicesUploadAndMatchTheSchema) {
  for (const auto& [name, leds] : {std::pair("hat", 89), {"tube", 60}, {"long_tube", 240}, {"bucket", 128}}) {
    fw::HostedDevice device;
    ConfigureDevice(device, KnownDeviceConfig(name));
    EXPECT_EQ(device.board().leds().size(), 3 * leds);
    EXPECT_TRUE(MatchesSchema(kDeviceConfigSchema, KnownDeviceConfig(name)));
    EXPECT_TRUE(MatchesSchema(kDeviceConfigSchema, device.Ask("json config")));
    const std::string shown = device.Ask("device show");
    EXPECT_TRUE(MatchesSchema(kDeviceConfigSchema, shown));
    EXPECT_EQ(std::string(fw::DeviceConfigJson(fw::ParseDeviceConfig(shown).config.value()).view()) + "\r\n",
              device.Ask("json config"));
  }
}

TEST(DeviceConfig, AValueThatTheSchemaRefusesIsRefusedByName) {
  const std::vector<std::pair<std::string, std::string>> members = {
      {"ledWidth", "0"},      {"ledWidth", "65540"}, {"ledWidth", "2.5"},        {"ledWidth", "\"4\""},
      {"ledHeight", "-1"},    {"ledPin", "11"},      {"brightness", "256"},      {"ledType", "12390"},
      {"orientation", "5"},   {"layoutType", "3"},   {"maxMilliamps", "0"},      {"minVoltage", "2.4"},
      {"maxVoltage", "null"}, {"deviceId", "7"},     {"fastChargeEnabled", "1"}, {"battery", "1"},
      {"ledPin2", "11"},      {"buttonPin", "11"},   {"ledMapId", "\"123\""},    {"ledPalette", "\"00ff0000\""}};
  fw::HostedDevice device;
  for (const auto& [key, value] : members) {
    const std::string json = std::string(R"({"ledWidth":4,")").append(key).append("\":").append(value).append("}");
    EXPECT_THAT(device.Ask("device upload " + json),
                ::testing::StartsWith("ERROR: Device config validation failed - " + key));
    EXPECT_FALSE(MatchesSchema(kDeviceConfigSchema, json)) << json;
  }
  EXPECT_EQ(device.board().flash().operations(), 0);
}

TEST(DeviceConfig, ValuesMustAgree) {
  for (const char* json : {"{}", R"({"ledWidth":205,"ledHeight":5})", R"({"ledWidth":4,"ledPin":9,"ledPin2":9})",
                           R"({"ledWidth":4,"ledHeight":3,"orientation":2})", R"({"ledWidth":256,"ledHeight":256})",
                           R"({"ledWidth":1,"minVoltage":4.2})", R"({"ledWidth":1,"criticalBatteryThreshold":3.6})",
                           R"({"ledWidth":100,"maxMilliamps":100})", R"({"ledWidth":4,"buttonPin":10})"}) {
    const fw::ParsedDeviceConfig parsed = fw::ParseDeviceConfig(json);
    EXPECT_FALSE(parsed.config || parsed.bad_json) << json;
  }
}

fw::DeviceConfig ConfigOf(std::string_view json) { return fw::ParseDeviceConfig(json).config.value(); }

TEST(DeviceConfig, BatteryMeansFastChargeUnlessThatIsGivenToo) {
  EXPECT_TRUE(ConfigOf(R"({"ledWidth":1,"battery":true})").fast_charge);
  EXPECT_FALSE(ConfigOf(R"({"ledWidth":1,"battery":false})").fast_charge);
  EXPECT_FALSE(ConfigOf(R"({"ledWidth":1,"fastChargeEnabled":false,"battery":true})").fast_charge);
  EXPECT_TRUE(ConfigOf(R"({"ledWidth":1,"fastChargeEnabled":true,"battery":false})").fast_charge);
}

TEST(DeviceConfig, ASecondPinNeedsAnEvenCount) {
  EXPECT_EQ(ConfigOf(R"({"ledWidth":104,"ledPin2":9})").strands().second_pin, 9);
  EXPECT_EQ(ConfigOf(R"({"ledWidth":103,"ledPin2":9})").strands().second_pin, std::nullopt);
  EXPECT_EQ(ConfigOf(R"({"ledWidth":104,"ledPin":0,"ledPin2":0})").strands().second_pin, std::nullopt);
}

TEST(DeviceConfig, TheDefaultCurrentLimitLeavesALargeDisplaySomeLight) {
  EXPECT_EQ(ConfigOf(R"({"ledWidth":500})").max_milliamps, 1500);
  EXPECT_EQ(ConfigOf(R"({"ledWidth":32,"ledHeight":32})").max_milliamps, 3072);
  EXPECT_EQ(ConfigOf(R"({"maxMilliamps":1500,"ledWidth":32,"ledHeight":32})").max_milliamps, 1500);
}

TEST(DeviceConfig, BadJsonIsToldApart) {
  for (const char* json : {"", "{bad", "[]", R"({"ledWidth":1)", R"({"ledWidth":1,})", R"({"ledWidth":nan})",
                           R"({"ledWidth":1}x)", R"({"ledWidth" 1})", R"({"a":[[1],"ledWidth":1)", R"({"a":"\)"}) {
    EXPECT_TRUE(fw::ParseDeviceConfig(json).bad_json) << json;
  }
}

TEST(DeviceConfig, UnknownKeysAreIgnored) {
  const auto config = fw::ParseDeviceConfig(R"( { "upVectorZ" : -1.0e0, "swapXY":false, "note":null,
      "more":{"ledWidth":9,"list":["}\""]}, "ledWidth" : 4.0 } )")
                          .config;
  EXPECT_EQ(config.value().led_count(), 4);
}

TEST(DeviceConfig, NamesAreUtf8AndCutBetweenCharacters) {
  EXPECT_EQ(NameInConfig(R"("Caf\u00E9 \"\/\\ \ud83d\ude00 €")"), "Café \"/\\ 😀 €");
  EXPECT_EQ(NameInConfig('"' + std::string(30, 'a') + "éb\""), std::string(30, 'a'));
  for (const char* bad :
       {"\"\xE9\"", "\"\xC0\x80\"", R"("\ud83d")", R"("\ude00")", R"("a\nb")", R"("\u001b")", R"("\u12")"}) {
    EXPECT_EQ(NameInConfig(bad), "refused") << bad;
  }
}

TEST(DeviceConfig, TheLongestFitsItsPlaceInFlash) {
  fw::DeviceConfig config;
  config.id = fw::FixedText<15>(std::string(15, '"'));
  config.name = fw::FixedText<31>(std::string(31, '"'));
  config.width = config.height = config.pin = config.second_pin = config.brightness = config.led_type =
      config.max_milliamps = config.button_pin = UINT16_MAX;
  config.map_id = 1;
  config.palette.count = fw::PaletteStops::kMost;
  EXPECT_TRUE(fw::DeviceConfigJson(config).view().ends_with("false}"));
}

RC_GTEST_PROP(DeviceConfig, AnyPrintableNameAndWidthAreAcceptedAndReadBackTheSame, ()) {
  const auto pieces = *rc::gen::container<std::vector<std::string>>(
      rc::gen::element<std::string>("a", "Z", " ", "{", ",", "é", "€", "😀", R"(\")", R"(\\)", R"(\/)", R"(\u00e9)"));
  const std::string name = std::accumulate(pieces.begin(), pieces.end(), std::string());
  const int width = *rc::gen::inRange(1, 1025);
  const auto config =
      fw::ParseDeviceConfig(R"({"deviceName":")" + name + R"(","ledWidth":)" + std::to_string(width) + "}").config;
  RC_ASSERT(config.has_value());
  RC_ASSERT(static_cast<int>(config->width) == width);
  const std::string json(fw::DeviceConfigJson(*config).view());
  RC_ASSERT(static_cast<bool>(MatchesSchema(kDeviceConfigSchema, json)));
  RC_ASSERT(std::string(fw::DeviceConfigJson(fw::ParseDeviceConfig(json).config.value()).view()) == json);
}

}  // namespace
}  // namespace tactus::testing
