#include "firmware/light/lights.h"

namespace tactus::fw {
namespace {

consteval int LightChoiceIndex(SettingName setting, std::string_view name) {
  return static_cast<int>(kSettingTable[setting.index].Parse(name).value());
}

}  // namespace

std::span<const uint8_t> Lights::Render(const MusicState& music, float seconds, float battery_dimming) {
  scene_.music = music;
  scene_.groove.Update(music, settings_, seconds);
  Generate(seconds);
  ApplyEffect(seconds);
  return renderer_.Render(scene_.picture(), settings_.Number("ledgamma"), settings_.Number("dimmer") * battery_dimming);
}

void Lights::Generate(float seconds) {
  if (generator_ != settings_.Whole("generator")) {
    generator_ = settings_.Whole("generator");
    scene_.particles.Clear();
    scene_.trails.Dim(0);
  }
  if (generator_ == LightChoiceIndex("generator", "fire")) fire_.Draw(scene_, settings_, seconds);
  if (generator_ == LightChoiceIndex("generator", "water")) water_.Draw(scene_, settings_, seconds);
  if (generator_ == LightChoiceIndex("generator", "lightning")) lightning_.Draw(scene_, settings_, seconds);
  if (generator_ == LightChoiceIndex("generator", "audio")) meter_.Draw(scene_, settings_, seconds);
  if (generator_ == LightChoiceIndex("generator", "tempo")) tempo_display_.Draw(scene_, settings_, seconds);
  scene_.particles.RemoveExpired();
}

void Lights::ApplyEffect(float seconds) {
  const float speed = settings_.Number("huespeed");
  const bool rotating = settings_.Whole("effect") == LightChoiceIndex("effect", "hue");
  // At rest the hue is `hueshift` alone, whatever came before.
  hue_turns_ = rotating && speed > 0 ? Fraction(hue_turns_ + speed * seconds) : 0;
  if (!rotating) return;
  const float turns = hue_turns_ + settings_.Number("hueshift");
  for (Color& color : scene_.picture()) color = RotateHue(color, turns);
}

}  // namespace tactus::fw
