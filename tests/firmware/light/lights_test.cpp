#include "firmware/light/lights.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "firmware/light/easing.h"
#include "tests/support/device_bench.h"

namespace tactus::testing {
namespace {

struct ImaginedMusic {
  float rhythm_strength = 1;
  float energy = 0.5F;
  int frames_per_beat = 32;  // of half a second
};

// The lights of one known device, given a steady beat with no onsets.
class LightsOnTest {
 public:
  LightsOnTest(const std::string& device, int generator)
      : lights_(settings, fw::ParseDeviceConfig(KnownDeviceConfig(device)).config.value()) {
    settings.Set("generator", static_cast<float>(generator));
  }

  // The sum of the wire's bytes in each frame.
  std::vector<double> Play(const ImaginedMusic& imagined, int beats) {
    constexpr auto kSpectrum = fw::Tabulate<40>([](float bin) { return fw::Bump((bin - 20) / 4); });
    std::vector<double> totals;
    for (int frame = 0; frame < beats * imagined.frames_per_beat; ++frame) {
      fw::MusicState music;
      music.bpm = 120;
      music.beat = frame % imagined.frames_per_beat == 0;
      music.phase = static_cast<float>(frame % imagined.frames_per_beat) / static_cast<float>(imagined.frames_per_beat);
      music.rhythm_strength = imagined.rhythm_strength;
      music.energy = imagined.energy;
      music.tempo_spectrum = kSpectrum;
      lights_.Follow(music, 0.5F / static_cast<float>(imagined.frames_per_beat));
      const auto wire = lights_.Draw(1);
      totals.push_back(std::accumulate(wire.begin(), wire.end(), 0));
    }
    return totals;
  }

  fw::Settings settings;

 private:
  fw::Lights lights_;
};

double MeanLight(const std::vector<double>& totals) {
  return std::reduce(totals.begin(), totals.end()) / totals.size();
}

double LargestRise(const std::vector<double>& totals) {
  double largest = 0;
  for (size_t frame = 1; frame < totals.size(); ++frame) largest = std::max(largest, totals[frame] - totals[frame - 1]);
  return largest;
}

// The mean rise in light from just before a beat to just after.
double RiseOnTheBeat(const std::vector<double>& totals) {
  double sum = 0;
  int count = 0;
  for (size_t beat = 32; beat + 1 < totals.size(); beat += 32, ++count) sum += totals[beat + 1] - totals[beat - 1];
  return sum / count;
}

class EveryGenerator : public ::testing::TestWithParam<int> {
 protected:
  static constexpr std::array<const char*, 4> kDevices = {"hat", "tube", "long_tube", "bucket"};
};

TEST_P(EveryGenerator, PulsesMoreAsTheRhythmGrows) {
  for (const char* device : kDevices) {
    std::vector<double> rises;
    double light = 0;
    for (const float strength : {0.0F, 0.4F, 0.5F, 1.0F}) {
      LightsOnTest lights(device, GetParam());
      lights.Play({strength}, 4);
      const std::vector<double> totals = lights.Play({strength}, 24);
      rises.push_back(RiseOnTheBeat(totals));
      light = MeanLight(totals);
    }
    EXPECT_TRUE(std::ranges::is_sorted(rises)) << device;
    EXPECT_LT(std::abs(rises.front()), 0.05 * rises.back()) << device;
    EXPECT_GT(rises.back(), 0.3 * light) << device;
  }
}

TEST_P(EveryGenerator, IsCalmInSilenceEvenIfTheTrackerCarriesOn) {
  for (const char* device : kDevices) {
    LightsOnTest lights(device, GetParam());
    const std::vector<double> playing = lights.Play({}, 8);
    lights.Play({.energy = 0}, 2);
    EXPECT_LT(LargestRise(lights.Play({.energy = 0}, 8)), 0.2 * RiseOnTheBeat(playing)) << device;
    const std::vector<double> resting = lights.Play({.energy = 0}, 20);
    EXPECT_LT(LargestRise(resting), 0.1 * RiseOnTheBeat(playing)) << device;
    EXPECT_LT(MeanLight(resting), 0.5 * MeanLight(playing)) << device;
    EXPECT_GT(std::ranges::min(resting), 0) << device << " must not look switched off";
  }
}

TEST_P(EveryGenerator, GivesTheSameLightAtAnyFrameRate) {
  const double usual = MeanLight(LightsOnTest("long_tube", GetParam()).Play({}, 40));
  for (const int frames_per_beat : {16, 100}) {
    const double other =
        MeanLight(LightsOnTest("long_tube", GetParam()).Play({.frames_per_beat = frames_per_beat}, 40));
    EXPECT_NEAR(other / usual, 1, 0.15) << frames_per_beat;
  }
}

TEST_P(EveryGenerator, CopesWithOddShapesAndExtremeSettings) {
  for (const char* shape : {R"(1)", R"(1,"ledHeight":2)", R"(500)", R"(1,"ledHeight":500)", R"(250,"ledHeight":2)",
                            R"(20,"ledHeight":25,"layoutType":2)"}) {
    fw::HostedDevice device;
    ConfigureDevice(device, std::string(R"({"brightness":255,"maxMilliamps":600,"ledWidth":)") + shape + "}");
    for (size_t i = fw::kFirstLightSetting; i < fw::kSettingTable.size(); ++i) {
      device.Ask(std::string("set ") + fw::kSettingTable[i].name + " " + std::to_string(fw::kSettingTable[i].max));
    }
    device.Ask("gen " + std::string(fw::kSettingTable[fw::SettingName("generator").index].ChoiceName(GetParam())));
    int brightest = 0;
    for (int frame = 0; frame < 200; ++frame) {
      device.Hear(DrumFrame(frame));
      brightest = std::max(brightest, std::accumulate(device.board().leds().begin(), device.board().leds().end(), 0));
    }
    EXPECT_GT(brightest, 0) << shape;
    EXPECT_LE(brightest * 20.0 / 255 + device.board().leds().size() / 3.0, 600) << shape;
  }
}

INSTANTIATE_TEST_SUITE_P(Lights, EveryGenerator, ::testing::Range(0, 5));

TEST(Lights, EverySettingChangesWhatIsShown) {
  const std::map<std::string, int> generator_of = {{"water", 1}, {"lightning", 2}, {"audiovis", 3}};
  for (size_t i = fw::kFirstLightSetting; i < fw::kSettingTable.size(); ++i) {
    const fw::SettingSpec& spec = fw::kSettingTable[i];
    if (spec.name == std::string("flashlimit") || spec.category == std::string("show")) continue;  // see show_test.cpp
    const auto show = [&](float value) {
      LightsOnTest lights("tube", generator_of.contains(spec.category) ? generator_of.at(spec.category) : 0);
      lights.settings.Set("effect", 1);
      lights.settings.SetAt(i, value);
      return lights.Play({}, 6);
    };
    EXPECT_NE(show(spec.min), show(spec.type == fw::SettingType::kFloat ? 0.6F * spec.max : 1)) << spec.name;
  }
}

TEST(Groove, OnsetsAloneFlashSoftlyAndAtMostThreeTimesASecond) {
  fw::Groove groove;
  fw::MusicState music;
  music.energy = 1;
  music.pulse = 1;
  int hits = 0;
  for (int frame = 0; frame < 625; ++frame) {
    music.transient = frame % 3 == 0 ? 1 : 0;
    groove.Update(music, fw::Settings(), fw::kFrameSeconds);
    hits += groove.hit() > 0 ? 1 : 0;
    groove.ForgetHit();
    EXPECT_LT(groove.flash(), 0.6);
  }
  EXPECT_GT(hits, 20);
  EXPECT_LE(hits, 30);
}

TEST(Lights, StayCalmInTheHissOfAQuietRoom) {
  fw::HostedDevice device;
  ConfigureDevice(device, KnownDeviceConfig("tube"));
  device.Ask("gen lightning");
  fw::Random hiss;
  SoundFrame frame{};
  int brightest = 0;
  for (int count = 0; count < 3750; ++count) {
    for (float& sample : frame) sample = 1e-4F * hiss.Normal();
    device.Hear(frame);
    if (count > 60) brightest = std::max<int>(brightest, std::ranges::max(device.board().leds()));
  }
  EXPECT_LT(brightest, 60) << "a bolt is 120";
}

}  // namespace
}  // namespace tactus::testing
