#include "firmware/light/lights.h"

#include <algorithm>
#include <utility>

#include "firmware/base/time.h"
#include "firmware/light/test_pattern.h"

namespace tactus::fw {
namespace {

// Four fifths of 64 MHz, at 2.2 cycles each.
constexpr size_t kUsableInstructionsPerSecond = 23'200'000;
// Following the music, which is done in every frame.
constexpr size_t kFollowingInstructions = 3500;
constexpr size_t kHueInstructionsPerLed = 85;
constexpr size_t kShowInstructionsPerLed = 15;
// An LED takes 30 us on the wire. Frames are heard alternately fast and slowly, so one alone is not all usable.
constexpr size_t kStrandLedsPerFrame = 512;
constexpr size_t kStrandLedsInEveryFrame = 400;
// A look that has been kept waiting is not made to leap.
constexpr float kLongestStepSeconds = 0.25F;

consteval int LightChoiceIndex(SettingName setting, std::string_view name) {
  return static_cast<int>(kSettingTable[setting.index].Parse(name).value());
}

constexpr bool PalettesMatchTheSetting() {
  std::string_view choices = kSettingTable[SettingName("palette").index].choices;
  if (TakeUntil(choices, ',') != "auto") return false;
  for (const NamedPalette& palette : kPalettes) {
    if (TakeUntil(choices, ',') != palette.name) return false;
  }
  return choices == "custom";
}
static_assert(PalettesMatchTheSetting(), "the `palette` setting lists `auto`, those of palette.h, and `custom`");

}  // namespace

Lights::Lights(const Settings& settings, const DeviceConfig& config, const PixelMap* map)
    : settings_(settings),
      scene_(config, map),
      limiter_(config.channel_offsets()),
      custom_palette_(config.palette),
      leds_per_strand_(config.led_count() / (config.strands().second_pin ? 2 : 1)) {
  LeaveRoomForModel(0);
}

// The costliest tracker takes 10 million instructions a second with a model of 54 KB, and may take 14 with one of 128.
void Lights::LeaveRoomForModel(size_t model_bytes) {
  const size_t hearing = std::clamp<size_t>(7'200'000 + 52 * model_bytes, 10'000'000, 14'000'000);
  instructions_per_frame_ =
      (kUsableInstructionsPerSecond - hearing) / 1000 * (1000 * kFrameSamples / kSampleRateHz) - kFollowingInstructions;
}

void Lights::Follow(const MusicState& music, float seconds) {
  const float transient = frames_undrawn_ == 0 ? music.transient : Max(scene_.music.transient, music.transient);
  scene_.music = music;
  scene_.music.transient = transient;
  scene_.groove.Update(music, settings_, seconds);
  scene_.bar.Update(music, scene_.groove, seconds);
  scene_.tone.Update(music, seconds);
  scene_.dynamics.Update(scene_.tone, scene_.bar, scene_.groove, seconds);
  if (runs_show()) show_.Update(scene_, settings_, seconds);
  seconds_undrawn_ += seconds;
  ++frames_undrawn_;
}

std::span<const uint8_t> Lights::Draw(float battery_dimming) {
  const float seconds = std::exchange(seconds_undrawn_, 0);
  frames_undrawn_ = 0;
  scene_.renderer.Begin(settings_.Number("ledgamma"), settings_.Number("dimmer") * battery_dimming);
  ChoosePalette();
  TurnHue(seconds);
  scene_.grade = runs_show() ? std::optional(show_.GradeFor(scene_)) : std::nullopt;
  slot_.Draw(look(), scene_, settings_, Min(seconds, kLongestStepSeconds));
  scene_.groove.ForgetHit();
  const std::span<uint8_t> wire = scene_.renderer.Finish();
  if (settings_.IsOn("flashlimit")) limiter_.Limit(wire, scene_.renderer.full(), seconds);
  return wire;
}

std::span<const uint8_t> Lights::DrawTestPattern(float battery_dimming) {
  const size_t leds = scene_.layout.leds();
  frames_undrawn_ = 0;
  scene_.renderer.Begin(settings_.Number("ledgamma"), battery_dimming);
  for (size_t led = 0; led < leds; ++led) scene_.renderer.PaintLed(led, TestPatternColor(led, leds));
  return scene_.renderer.Finish();
}

std::span<const uint8_t> Lights::Render(const MusicState& music, float seconds, float battery_dimming) {
  Follow(music, seconds);
  return frames_undrawn_ < frames_per_picture() ? std::span<const uint8_t>() : Draw(battery_dimming);
}

size_t Lights::planned_instructions() const {
  const LookCost& cost = look().cost;
  const size_t per_led =
      cost.per_led + (turns_hue() ? kHueInstructionsPerLed : 0) + (runs_show() ? kShowInstructionsPerLed : 0);
  return cost.fixed + per_led * std::max(scene_.layout.leds(), scene_.grid.cells());
}

size_t Lights::frames_per_picture() const {
  const size_t on_wire = leds_per_strand_ <= kStrandLedsInEveryFrame
                             ? 1
                             : std::max<size_t>(2, (leds_per_strand_ - 1) / kStrandLedsPerFrame + 1);
  return std::max((planned_instructions() - 1) / instructions_per_frame_ + 1, on_wire);
}

void Lights::ChoosePalette() {
  const int choice = settings_.Whole("palette");
  const PaletteStops* stops = nullptr;
  if (choice == LightChoiceIndex("palette", "custom")) {
    if (custom_palette_.count > 0) stops = &custom_palette_;
  } else if (choice != LightChoiceIndex("palette", "auto")) {
    stops = &kPalettes[choice - 1].stops;
  }
  if (stops == nullptr && runs_show()) stops = &show_.palette();
  if (stops == nullptr && !look().palette.empty()) {
    stops = &std::ranges::find(kPalettes, look().palette, &NamedPalette::name)->stops;
  }
  scene_.has_palette = stops != nullptr;
  if (stops != nullptr) scene_.palette.Use(*stops);
}

bool Lights::turns_hue() const { return settings_.Whole("effect") == LightChoiceIndex("effect", "hue"); }

void Lights::TurnHue(float seconds) {
  const float speed = settings_.Number("huespeed");
  // At rest the hue is `hueshift` alone, whatever came before.
  hue_turns_ = turns_hue() && speed > 0 ? Fraction(hue_turns_ + speed * seconds) : 0;
  scene_.hue_turns = turns_hue() ? std::optional(hue_turns_ + settings_.Number("hueshift")) : std::nullopt;
}

}  // namespace tactus::fw
