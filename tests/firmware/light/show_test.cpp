#include <gmock/gmock.h>

#include <algorithm>
#include <memory>
#include <numeric>
#include <set>
#include <string>
#include <vector>

#include "firmware/light/lights.h"
#include "tests/firmware/light/imagined_music.h"

namespace tactus::testing {
namespace {

constexpr const char* kShowPanel =
    R"({"ledWidth":12,"ledHeight":10,"brightness":255,"maxMilliamps":40000,"ledType":6})";
constexpr const char* kShowString = R"({"ledWidth":60,"brightness":255,"maxMilliamps":40000,"ledType":6})";

struct ShownFrame {
  fw::MusicState music;
  std::vector<uint8_t> leds;
  const fw::Look* look;
  bool changed;

  bool is_downbeat() const { return music.beat && music.beat_in_bar == 1; }
  double light() const { return std::accumulate(leds.begin(), leds.end(), 0.0) / (255.0 * leds.size()); }
};
using ShownFrames = std::vector<ShownFrame>;

class LitBand {
 public:
  explicit LitBand(std::string_view generator, const std::string& config = kShowPanel,
                   const fw::PixelMap* map = nullptr)
      : lights(std::make_unique<fw::Lights>(settings, fw::ParseDeviceConfig(config).config.value(), map)) {
    Choose("generator", generator);
  }

  void Choose(fw::SettingName name, std::string_view value) {
    settings.Set(name, fw::kSettingTable[name.index].Parse(value).value());
  }

  ShownFrames Play(double seconds) {
    ShownFrames frames;
    for (int frame = 0; frame < seconds * fw::kFramesPerSecond; ++frame) {
      const uint32_t changes = lights->show().changes();
      const fw::MusicState music = band.Next();
      const auto wire = lights->Render(music, fw::kFrameSeconds, 1);
      if (!wire.empty()) leds_.assign(wire.begin(), wire.end());
      frames.push_back({music, leds_, &lights->look(), lights->show().changes() != changes});
    }
    return frames;
  }

  fw::Settings settings;
  ImaginedBand band;
  std::unique_ptr<fw::Lights> lights;

 private:
  std::vector<uint8_t> leds_;
};

double PictureDistance(const std::vector<uint8_t>& a, const std::vector<uint8_t>& b) {
  double sum = 0;
  for (size_t i = 0; i < a.size(); ++i) sum += std::abs(a[i] - b[i]);
  return sum / (255.0 * a.size());
}

double MeanShownLight(const ShownFrames& frames) {
  double sum = 0;
  for (const ShownFrame& frame : frames) sum += frame.light();
  return sum / frames.size();
}

double LargestStepOfLight(const ShownFrames& frames) {
  double largest = 0;
  for (size_t i = 8; i < frames.size(); ++i)
    largest = std::max(largest, std::abs(frames[i].light() - frames[i - 3].light()));
  return largest;
}

// How much more the picture changes on the first beat than on the others.
double DownbeatContrast(const ShownFrames& frames) {
  std::array<double, 2> sums{};
  std::array<int, 2> counts{};
  for (size_t i = 8; i + 4 < frames.size(); ++i) {
    if (!frames[i].music.beat) continue;
    sums[frames[i].is_downbeat()] += PictureDistance(frames[i - 2].leds, frames[i + 3].leds);
    ++counts[frames[i].is_downbeat()];
  }
  return sums[1] / counts[1] / (sums[0] / counts[0]);
}

// As WCAG 2.3.1 counts them: pairs of opposite changes, of luminance or of saturated red.
int MostFlashesInASecond(const ShownFrames& frames) {
  int most = 0;
  for (const bool red : {false, true}) {
    std::vector<size_t> turns;
    double extreme = 0;
    double direction = -1;
    for (size_t i = 0; i < frames.size(); ++i) {
      const std::vector<uint8_t>& leds = frames[i].leds;
      double level = 0;
      for (size_t at = 0; at < leds.size(); at += 3) {
        const double light = red ? std::max(0, leds[at] - leds[at + 1] - leds[at + 2])
                                 : 0.2126 * leds[at] + 0.7152 * leds[at + 1] + 0.0722 * leds[at + 2];
        level += 3 * light / (255.0 * leds.size());
      }
      if (direction * (extreme - level) >= (red ? 20.0 / 320 : 0.1)) {
        direction = -direction;
        turns.push_back(i);
      }
      if (direction * (level - extreme) > 0) extreme = level;
      const auto recent = std::ranges::count_if(turns, [&](size_t turn) { return turn + 62 >= i; });
      most = std::max(most, static_cast<int>(recent / 2));
    }
  }
  return most;
}

TEST(Show, CutsOnlyOnDownbeatsAndEverySoManyBars) {
  for (const int beats_per_bar : {4, 3}) {
    LitBand show("show");
    show.band.beats_per_bar = beats_per_bar;
    show.settings.Set("showbars", 4);
    show.Play(20);
    int bars = 0;
    std::vector<int> bars_of_changes;
    std::set<const fw::Look*> looks;
    for (const ShownFrame& frame : show.Play(100)) {
      bars += frame.is_downbeat() ? 1 : 0;
      if (!frame.changed) continue;
      EXPECT_TRUE(frame.is_downbeat());
      bars_of_changes.push_back(bars);
      looks.insert(frame.look);
    }
    ASSERT_GE(bars_of_changes.size(), 12);
    for (size_t i = 1; i < bars_of_changes.size(); ++i) EXPECT_EQ(bars_of_changes[i] - bars_of_changes[i - 1], 4);
    EXPECT_GE(looks.size(), 10);
  }
}

TEST(Show, ChangesAtTheBarAfterTheMusicDoes) {
  LitBand show("show");
  show.settings.Set("showbars", 64);
  show.Play(20.5);
  EXPECT_EQ(std::ranges::count_if(show.Play(20), &ShownFrame::changed), 0);
  show.band.treble = 2.5;
  const ShownFrames frames = show.Play(4.2);
  ASSERT_EQ(std::ranges::count_if(frames, &ShownFrame::changed), 1);
  EXPECT_TRUE(std::ranges::find_if(frames, &ShownFrame::changed)->is_downbeat());
}

TEST(Show, CalmsInABreakdownBuildsAndBurstsOnTheDrop) {
  LitBand show("show");
  show.Choose("palette", "gold");
  show.settings.Set("showbars", 2);
  show.Play(20);
  const ShownFrames playing = show.Play(50.4);
  show.settings.Set("showbars", 64);
  show.band.bass = 0.05F;
  show.Play(8);
  const ShownFrames breakdown = show.Play(4);
  EXPECT_EQ(breakdown.front().look->mood, fw::Mood::kSoft);
  EXPECT_LT(MeanShownLight(breakdown), 0.6 * MeanShownLight(playing));
  ShownFrames build;
  for (int second = 0; second < 8; ++second) {
    show.band.treble *= 1.2F;
    build = show.Play(0.99);
  }
  EXPECT_GT(show.lights->scene().dynamics.build(), 0.7);
  EXPECT_GT(MeanShownLight(build), 1.5 * MeanShownLight(breakdown));

  // The bass comes back with the next downbeat.
  const fw::Bar& bar = show.lights->scene().bar;
  while (bar.place() != 3 || bar.beat_phase() < 0.97F) show.Play(0.01);
  show.band.bass = 1;
  const ShownFrames drop = show.Play(0.1);
  EXPECT_EQ(std::ranges::count_if(drop, &ShownFrame::changed), 1);
  EXPECT_EQ(drop.back().look->mood, fw::Mood::kWild);
  EXPECT_GT(drop.back().light(), 2.5 * MeanShownLight(playing));
}

TEST(Show, DriftsQuietlyWithoutMusic) {
  LitBand show("show");
  const double playing = MeanShownLight(show.Play(30));
  show.band.volume = 0;
  show.Play(20);
  const ShownFrames frames = show.Play(130);
  EXPECT_TRUE(std::ranges::all_of(frames, [](const ShownFrame& frame) { return frame.look->mood == fw::Mood::kSoft; }));
  EXPECT_EQ(std::ranges::count_if(frames, &ShownFrame::changed), 2);
  EXPECT_LT(LargestStepOfLight(frames), 0.01);
  EXPECT_THAT(MeanShownLight(frames) / playing, ::testing::AllOf(::testing::Gt(0.05), ::testing::Lt(0.6)));
}

TEST(Show, NeitherCutsNorMarksABarThatItIsUnsureOf) {
  LitBand show("show");
  show.band.bar_margin = 1;
  const ShownFrames frames = show.Play(100);
  EXPECT_GE(std::ranges::count_if(frames, &ShownFrame::changed), 2);
  for (const ShownFrame& frame : frames) EXPECT_TRUE(!frame.changed || frame.light() == 0);
  LitBand look("confetti");
  look.band.bar_margin = 1;
  EXPECT_NEAR(DownbeatContrast(look.Play(60)), 1, 0.15);
}

TEST(Show, MarksTheFirstBeatInEveryLookThatItPlays) {
  for (const char* config : {kShowPanel, kShowString}) {
    LitBand show("show", config);
    show.Play(10);
    for (int phrase = 0; phrase < 13; ++phrase) {
      while (!show.Play(0.01).front().changed) continue;
      const ShownFrames frames = show.Play(13);
      EXPECT_GT(DownbeatContrast(frames), 1.3) << frames.front().look->name << " on " << config;
    }
  }
}

// Scattered over a square, with the fourth LED left out.
fw::PixelMap ScatteredMap(size_t leds) {
  fw::PixelMap map;
  fw::Random random;
  for (map.leds = 0; map.leds < leds; ++map.leds) {
    const auto x = static_cast<uint8_t>(random.Below(255));
    if (map.leds != 3) map.points[map.leds] = {x, static_cast<uint8_t>(random.Below(255))};
  }
  return map;
}

std::string ConfigNaming(const fw::PixelMap& map) {
  fw::DeviceConfig config = fw::ParseDeviceConfig(kShowString).config.value();
  config.width = static_cast<uint16_t>(map.leds);
  config.map_id = map.id();
  return std::string(fw::DeviceConfigJson(config).view());
}

TEST(Looks, EachMovesAndIsUnlikeTheOthersOnAStringAMatrixAndAMap) {
  const fw::PixelMap map = ScatteredMap(100);
  for (const std::string& config : {std::string(kShowString), std::string(kShowPanel), ConfigNaming(map)}) {
    std::vector<ShownFrames> earlier;
    for (const fw::Look& look : fw::Looks()) {
      if (look.mood == fw::Mood::kReading) continue;
      LitBand lit(look.name, config, &map);
      lit.Choose("palette", "neon");
      lit.Play(6);
      const ShownFrames frames = lit.Play(4);
      const auto distance = [&](const ShownFrames& other, size_t later) {
        double sum = 0;
        for (size_t i = 0; i < 150; ++i) sum += PictureDistance(frames[i].leds, other[i + later].leds);
        return sum / 150 / MeanShownLight(frames);
      };
      EXPECT_GT(distance(frames, 80), 0.25) << look.name << " stands still on " << config;
      for (const ShownFrames& other : earlier)
        EXPECT_GT(distance(other, 0), 0.45) << look.name << ", " << other[0].look->name;
      if (lit.lights->scene().layout.is_mapped()) {
        EXPECT_EQ(frames.back().leds[9] + frames.back().leds[10] + frames.back().leds[11], 0) << look.name;
      }
      if (look.mood == fw::Mood::kSoft) {
        EXPECT_LT(LargestStepOfLight(frames), 0.03) << look.name;
      }
      earlier.push_back(frames);
    }
  }
}

TEST(Looks, EachTakesAPalette) {
  for (const fw::Look& look : fw::Looks()) {
    LitBand lit(look.name);
    lit.lights->SetCustomPalette(fw::ParsePaletteStops("0000ff00 ff00c000").value());
    lit.Choose("palette", "custom");
    std::array<double, 3> sums{};
    for (const ShownFrame& frame : lit.Play(3)) {
      for (size_t at = 0; at < frame.leds.size(); ++at) sums[at % 3] += frame.leds[at];
    }
    EXPECT_GT(sums[1], 4 * (sums[0] + sums[2])) << look.name;
  }
}

TEST(Looks, EachCopesWithMapsOfNoBreadthOrSize) {
  for (const auto [leds, step_x, step_y] : {std::array{1, 0, 0}, {9, 0, 0}, {200, 1, 0}, {200, 0, 1}, {1024, 1, 1}}) {
    fw::PixelMap map;
    for (int led = 0; led < leds; ++led) {
      map.points[map.leds++] = {static_cast<uint8_t>(led * step_x % 255), static_cast<uint8_t>(led * step_y % 255)};
    }
    for (const fw::Look& look : fw::Looks()) {
      LitBand lit(look.name, ConfigNaming(map), &map);
      ASSERT_LE(lit.lights->scene().grid.cells(), fw::kMostLeds);
      const ShownFrames frames = lit.Play(1.5);
      EXPECT_EQ(frames.back().leds.size(), 3 * leds);
      EXPECT_GT(MeanShownLight({frames.begin() + 10, frames.end()}), 0) << look.name << " on " << leds;
    }
  }
}

TEST(Looks, TheCometCrossesThePieceInABar) {
  LitBand lit("comet", kShowString);
  lit.Play(10);
  for (const ShownFrame& frame : lit.Play(4)) {
    const double in_bar = (frame.music.beat_in_bar - 1 + frame.music.phase) / 4;
    const auto brightest = (std::ranges::max_element(frame.leds) - frame.leds.begin()) / 3;
    EXPECT_LT(std::abs(std::remainder(brightest / 60.0 - in_bar, 1)), 0.12);
  }
}

TEST(FlashLimiter, HoldsEveryLookToThreeFlashesASecond) {
  int most_without = 0;
  for (const float bpm : {175.0F, 200.0F, 300.0F}) {
    for (size_t generator = 0; generator <= fw::Looks().size(); ++generator) {
      const auto flashes = [&](std::string_view limit) {
        LitBand lit(generator < fw::Looks().size() ? fw::Looks()[generator].name : "show", kShowString);
        lit.band.bpm = bpm;
        lit.Choose("flashlimit", limit);
        lit.Choose("ledgamma", "1");
        return MostFlashesInASecond(lit.Play(7));
      };
      EXPECT_LE(flashes("on"), 3) << generator << " at " << bpm;
      most_without = std::max(most_without, flashes("off"));
    }
  }
  EXPECT_GE(most_without, 5);
}

TEST(FlashLimiter, HoldsAnyPicturesToThreeFlashesASecond) {
  for (uint32_t seed = 0; seed < 200; ++seed) {
    fw::Random random(seed);
    fw::FlashLimiter limiter({0, 1, 2});
    const float chance_of_jump = random.Between(0.02F, 1);
    const float speed = random.Between(0.02F, 1);
    std::array<float, 6> levels{};
    std::array<float, 6> targets{};
    ShownFrames frames(300);
    for (ShownFrame& frame : frames) {
      const bool jumps = random.Chance(chance_of_jump);
      for (size_t i = 0; i < levels.size(); ++i) {
        if (jumps) targets[i] = 255 * fw::Square(random.Uniform());
        frame.leds.push_back(static_cast<uint8_t>(levels[i] = fw::Lerp(levels[i], targets[i], speed)));
      }
      limiter.Limit(frame.leds, 255, fw::kFrameSeconds);
    }
    ASSERT_LE(MostFlashesInASecond(frames), 3) << seed;
  }
}

// The checksums are of the bytes that settings version 25 drew. Never replace them.
TEST(Looks, TheFirstFiveDrawWhatTheyDidBeforeThereWereOthers) {
  const std::vector<std::pair<std::string, std::array<uint32_t, 5>>> released = {
      {R"({"ledWidth":89,"layoutType":1,"maxMilliamps":1000})",
       {0x4E018D3D, 0x0ABF9CA0, 0x704FC17B, 0x65A4704F, 0x15182641}},
      {R"({"ledWidth":4,"ledHeight":15,"brightness":120,"orientation":1,"maxMilliamps":1000})",
       {0x6138D7CC, 0x4571447D, 0xEC9A8D6D, 0xAF57A760, 0xFAEFBC00}},
      {R"({"ledWidth":16,"ledHeight":8,"brightness":80})",
       {0x476FD82F, 0x7AE80B17, 0xC595F1AA, 0x696F4100, 0x8F4A81EF}},
      {R"({"ledWidth":50,"layoutType":2})", {0x188C71EC, 0x60A09244, 0xF8F99F1E, 0x4B682C20, 0x9FE00E24}},
      {R"({"ledWidth":4,"ledHeight":60,"brightness":80,"orientation":1,"maxMilliamps":2000})",
       {0x97976F7A, 0x4F8A6150, 0x952DFF16, 0x4CD48C60, 0x6EF64600}},
  };
  for (const auto& [config, checksums] : released) {
    for (size_t generator = 0; generator < checksums.size(); ++generator) {
      LitBand lit(fw::Looks()[generator].name, config);
      uint32_t checksum = 0;
      for (int frame = 0; frame < 600; ++frame) {
        lit.lights->Follow(lit.band.Next(), fw::kFrameSeconds);
        for (const uint8_t byte : lit.lights->Draw(1)) checksum = checksum * 31 + byte;
      }
      EXPECT_EQ(checksum, checksums[generator]) << fw::Looks()[generator].name << " on " << config;
    }
  }
}

}  // namespace
}  // namespace tactus::testing
