#include <gmock/gmock.h>

#include <bit>
#include <sstream>

#include "tests/support/device_bench.h"

namespace tactus::testing {
namespace {

using ::testing::HasSubstr;

// All that a device has from flash.
std::string StateAtBoot(fw::HostedDevice& device) {
  device.PowerCycle();
  const std::string settings = device.Ask("show");
  return settings + device.Ask("json config");
}

// A page written from the description of the format, with none of the firmware's code.
class HandWrittenPage {
 public:
  static uint32_t Hash(std::string_view name) {
    uint32_t hash = 0x811C9DC5;
    for (const char c : name) hash = (hash ^ c) * 0x01000193;
    return hash;
  }

  HandWrittenPage& Setting(std::string_view name, float value) { return Word(name, std::bit_cast<uint32_t>(value)); }
  HandWrittenPage& Word(std::string_view name, uint32_t word) {
    settings_.insert(settings_.end(), {Hash(name), word});
    return *this;
  }

  void Write(fw::HostedDevice& device, size_t page, uint32_t sequence, std::string config) const {
    constexpr uint32_t kEarlierVersion = 21;
    std::vector<uint32_t> words = {0x31544354, sequence, kEarlierVersion, static_cast<uint32_t>(settings_.size() / 2),
                                   static_cast<uint32_t>(config.size())};
    words.insert(words.end(), settings_.begin(), settings_.end());
    config.resize((config.size() + 3) / 4 * 4);
    for (size_t i = 0; i < config.size(); i += 4) {
      words.push_back(config[i] | config[i + 1] << 8 | config[i + 2] << 16 | config[i + 3] << 24);
    }
    uint32_t crc = UINT32_MAX;
    for (const uint32_t word : words) {
      for (int bit = 0; bit < 32; ++bit) crc = crc >> 1 ^ (((crc ^ word >> bit) & 1) != 0 ? 0xEDB88320 : 0);
    }
    words.push_back(~crc);
    std::ranges::copy(words, device.board().flash().image().begin() + page * fw::Flash::kPageWords);
    device.PowerCycle();
  }

 private:
  std::vector<uint32_t> settings_;
};

// Cuts the power at each flash operation of `command` in turn, after `earlier_saves` that decide what the pages hold.
void ExpectOldOrNewAfterEveryPowerCut(int earlier_saves, const std::string& command) {
  fw::HostedDevice device;
  if (earlier_saves > 0) ConfigureDevice(device, KnownDeviceConfig("hat"));
  for (int save = 1; save < earlier_saves; ++save) device.Ask("set dimmer 0." + std::to_string(save) + "\nsave");
  fw::HostFlash& flash = device.board().flash();
  const fw::HostFlash::Image image = flash.image();
  const std::string old_state = StateAtBoot(device);
  const size_t before = flash.operations();
  device.Ask(command);
  const size_t operations = flash.operations() - before;
  const std::string new_state = StateAtBoot(device);
  ASSERT_NE(old_state, new_state);
  ASSERT_GT(operations, fw::Flash::kEraseSlices);

  for (size_t cut = 0; cut <= operations; ++cut) {
    flash.image() = image;
    device.PowerCycle();
    flash.CutPowerAfter(cut);
    const bool confirmed = device.Ask(command).find("ERROR") == std::string::npos;
    ASSERT_EQ(StateAtBoot(device), confirmed ? new_state : old_state) << "cut at " << cut;
    ASSERT_TRUE(confirmed || cut < operations);
    device.Ask(command);
    ASSERT_EQ(StateAtBoot(device), new_state) << "saving again after a cut at " << cut;
  }
}

TEST(SettingsStore, APowerCutAtAnyWordOrSliceLeavesTheOldOrTheNew) {
  for (int earlier_saves = 0; earlier_saves <= 3; ++earlier_saves) {
    ExpectOldOrNewAfterEveryPowerCut(earlier_saves, "set bayesacf 1.25\nset generator water\nsave");
  }
  ExpectOldOrNewAfterEveryPowerCut(2, "device upload " + KnownDeviceConfig("bucket"));
  ExpectOldOrNewAfterEveryPowerCut(2, "factory");
}

TEST(SettingsStore, KeepsEverySettingChangedAtOnce) {
  fw::HostFlash flash;
  fw::Settings settings;
  for (size_t i = 0; i < fw::kSettingTable.size(); ++i) {
    const fw::SettingSpec& spec = fw::kSettingTable[i];
    settings.SetAt(i, settings.At(i) == spec.max ? spec.min : spec.max);
  }
  fw::SettingsStore store(flash);
  store.BeginSave(settings, fw::ParseDeviceConfig(KnownDeviceConfig("tube")).config, 1);
  while (store.Step()) continue;
  const fw::SettingsStore reopened(flash);
  for (size_t i = 0; i < fw::kSettingTable.size(); ++i) EXPECT_EQ(reopened.saved().settings.At(i), settings.At(i));
  EXPECT_EQ(reopened.saved().config.value().led_count(), 60);
}

TEST(SettingsStore, AnyFlippedBitFallsBackToThePreviousSave) {
  fw::HostedDevice device;
  device.Ask("set dimmer 0.1\nsave\nset dimmer 0.2\nsave");
  fw::HostFlash& flash = device.board().flash();
  for (size_t word = fw::Flash::kPageWords; flash.image()[word] != UINT32_MAX; ++word) {
    for (int bit = 0; bit < 32; ++bit) {
      flash.image()[word] ^= 1U << bit;
      EXPECT_EQ(fw::SettingsStore(flash).saved().settings.Number("dimmer"), 0.1F) << word << ":" << bit;
      flash.image()[word] ^= 1U << bit;
    }
  }
  EXPECT_EQ(fw::SettingsStore(flash).saved().settings.Number("dimmer"), 0.2F);
}

TEST(SettingsStore, AnotherFirmwaresDataIsIgnoredAndOverwritten) {
  fw::HostedDevice device;
  const std::string factory_state = StateAtBoot(device);
  fw::Random random;
  for (uint32_t& word : device.board().flash().image()) word = random.Next();
  EXPECT_EQ(StateAtBoot(device), factory_state);
  device.Ask("set dimmer 0.5\nsave");
  EXPECT_THAT(StateAtBoot(device), HasSubstr("dimmer = 0.500"));
}

TEST(SettingsStore, ANewReleaseKeepsTheOwnersChangesAndBringsItsOwnDefaults) {
  fw::HostedDevice expected;
  ConfigureDevice(expected, KnownDeviceConfig("hat"));
  expected.Ask("set dimmer 0.25\nset generator audio\nsave");
  // Defaults are not written, so none of today's can outlive this release.
  EXPECT_EQ(expected.board().flash().Read(1, 3), 2);

  fw::HostedDevice upgraded;
  HandWrittenPage page;
  page.Setting("retired", 3).Setting("dimmer", 0.25F).Word("generator", HandWrittenPage::Hash("audio"));
  page.Setting("ledgamma", 99)
      .Setting("beatfade", NAN)
      .Setting("fastagc", 0.5F)
      .Word("effect", HandWrittenPage::Hash("retired"));
  page.Write(upgraded, 0, 5, KnownDeviceConfig("hat"));
  EXPECT_EQ(StateAtBoot(upgraded), StateAtBoot(expected));
  EXPECT_EQ(NumberAfterKey(upgraded.Ask("json saved"), "savedVersion"), 21);
}

TEST(SettingsStore, ABadConfigGivesSafeModeAndSparesTheSettings) {
  fw::HostedDevice device;
  HandWrittenPage().Setting("dimmer", 0.25F).Write(device, 1, 1, R"({"ledWidth":89,"ledType":12390})");
  EXPECT_THAT(device.TakeOutput(), HasSubstr("SAFE MODE"));
  EXPECT_THAT(device.Ask("get dimmer"), HasSubstr("0.250"));
  ConfigureDevice(device, KnownDeviceConfig("hat"));
  EXPECT_EQ(device.board().leds().size(), 3 * 89);
}

TEST(SettingsStore, TheSequenceNumberMayWrap) {
  fw::HostedDevice device;
  HandWrittenPage().Write(device, 0, UINT32_MAX - 1, "");
  for (const std::string value : {"0.100", "0.200", "0.300"}) {
    EXPECT_THAT(device.Ask("set dimmer " + value + "\nsave"), ::testing::EndsWith("OK\r\n"));
    EXPECT_THAT(StateAtBoot(device), HasSubstr("dimmer = " + value));
  }
}

TEST(SettingsStore, OnlySaveWritesTheSettingsInUse) {
  fw::HostedDevice device;
  device.Ask("set dimmer 0.5\nsave\nset dimmer 0.75\ndevice upload {\"ledWidth\":3}");
  EXPECT_EQ(NumberAfterKey(device.Ask("json saved"), "dimmer"), 0.5);
  EXPECT_THAT(device.Ask("get dimmer"), HasSubstr("0.750"));
  EXPECT_THAT(device.Ask("load\nget dimmer"), HasSubstr("0.500"));
  device.Ask("defaults\nsave");
  EXPECT_THAT(StateAtBoot(device), ::testing::AllOf(HasSubstr("dimmer = 1.000"), HasSubstr("\"ledWidth\":3")));
}

// Each file was written by a release. Never replace one: add another.
std::string StateFromReleasedFlash(const std::string& name) {
  fw::HostedDevice device;
  std::istringstream lines(ReadText(SourceDir() / "tests/firmware/settings" / name));
  for (std::string line; std::getline(lines, line);) {
    std::istringstream words(line);
    size_t index = 0;
    words >> std::hex >> index;
    for (uint32_t word = 0; words >> word;) device.board().flash().image().at(index++) = word;
  }
  return StateAtBoot(device);
}

TEST(SettingsStore, OpensTheFlashOfSettingsVersion25) {
  const std::string state = StateFromReleasedFlash("flash_version_25.txt");
  for (const char* kept :
       {"generator = tempo", "effect = hue", "hueshift = 0.250", "dimmer = 0.500", "tracker = fusion",
        "fireheight = 1.500", "palette = auto", R"("ledWidth":4,"ledHeight":15,)", R"("brightness":120)"}) {
    EXPECT_THAT(state, HasSubstr(kept));
  }
}

TEST(SettingsStore, OpensTheFlashOfSettingsVersion24) {
  const std::string state = StateFromReleasedFlash("flash_version_24.txt");
  for (const char* kept : {"gatemargin = 7.000", "beatgate = repetition", "generator = water", R"("ledPin2":9)"})
    EXPECT_THAT(state, HasSubstr(kept));
}

TEST(SettingsStore, OpensTheFlashOfTheFirstRelease) {
  const std::string state = StateFromReleasedFlash("flash_1.0.0.txt");
  for (const char* kept : {"bayesacf = 1.250", "fastagc = off", "fastagcperiod = 3000", "generator = lightning",
                           R"("deviceName":"Long Tube","ledWidth":4,"ledHeight":60,)", R"("maxMilliamps":2000)"}) {
    EXPECT_THAT(state, HasSubstr(kept));
  }
}

}  // namespace
}  // namespace tactus::testing
