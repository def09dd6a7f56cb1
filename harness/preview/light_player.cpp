#include "harness/preview/light_player.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "firmware/base/time.h"
#include "firmware/light/lights.h"
#include "harness/experiment/contest/candidates.h"

namespace tactus {
namespace {

fw::Settings FirmwareValues(const Configuration& configuration) {
  fw::Settings settings;
  for (const auto& [name, value] : configuration) {
    const size_t index = fw::FindSetting(name).value();
    settings.SetAt(index, fw::kSettingTable[index].Parse(value).value());
  }
  return settings;
}

// The generator that alone reads the settings of this category, if there is one.
std::string GeneratorOfCategory(const std::string& category) {
  const std::vector<std::string>& generators = FindSetting(FirmwareSettings(), "generator").choices;
  if (category == "audiovis") return "audio";
  return category != "audio" && category != "tempo" && std::ranges::count(generators, category) > 0 ? category : "";
}

}  // namespace

struct LightPlayer::Firmware {
  Firmware(const Piece& piece, const Configuration& values)
      : config(fw::ParseDeviceConfig(piece.config).config.value()),
        settings(FirmwareValues(values)),
        lights(settings, config, piece.map ? &*piece.map : nullptr) {}

  fw::DeviceConfig config;
  fw::Settings settings;
  fw::Lights lights;
};

LightPlayer::LightPlayer(std::shared_ptr<const HeardTrack> heard, const Piece& piece, const Configuration& settings)
    : heard_(std::move(heard)),
      firmware_(std::make_unique<Firmware>(piece, settings)),
      leds_(firmware_->config.led_count()) {
  firmware_->lights.LeaveRoomForModel(heard_->model_bytes());
}

LightPlayer::~LightPlayer() = default;

void LightPlayer::Advance() {
  if (frame_++ >= heard_->frames()) return;
  const std::span<const uint8_t> wire = firmware_->lights.Render(heard_->At(frame_ - 1), fw::kFrameSeconds, 1);
  NoteChange();
  const auto [red, green, blue] = firmware_->config.channel_offsets();
  for (size_t at = 0; at < wire.size(); at += 3) leds_[at / 3] = {wire[at + red], wire[at + green], wire[at + blue]};
}

void LightPlayer::SkipTo(size_t frame) {
  constexpr size_t kFramesDrawn = 250;
  while (frame_ + kFramesDrawn < frame && frame_ < heard_->frames()) {
    firmware_->lights.Follow(heard_->At(frame_++), fw::kFrameSeconds);
    NoteChange();
  }
  while (frame_ < frame) Advance();
}

void LightPlayer::NoteChange() {
  const fw::Lights& lights = firmware_->lights;
  if (lights.show().changes() == changes_.size()) return;
  changes_.push_back({heard_->start_s() + static_cast<double>(frame_) * kLightFrameS, std::string(lights.look().name)});
}

std::vector<std::string> IdleLightSettings(const Configuration& settings, const Piece& piece) {
  const SettingsTable& table = FirmwareSettings();
  Configuration all = settings;
  for (const SettingInfo& setting : table) all.emplace(setting.name, setting.default_value);
  const std::string& generator = all.at("generator");
  const auto is_shown = [&](const std::string& name) {
    const auto look = std::ranges::find(fw::Looks(), name, &fw::Look::name);
    return name == generator || (generator == "show" && look->mood < fw::Mood::kByHand);
  };
  std::vector<std::string> notes;
  for (const auto& [name, value] : settings) {
    const SettingInfo& setting = FindSetting(table, name);
    if (std::optional<std::string> reason = WhyInert(table, setting, all)) notes.push_back(std::move(*reason));
    if (const std::string owner = GeneratorOfCategory(setting.category); !owner.empty() && !is_shown(owner)) {
      notes.push_back(
          fmt::format("{} has no effect while generator is {}; try --generator {}.", name, generator, owner));
    }
  }
  if (all.at("palette") == "custom" && fw::ParseDeviceConfig(piece.config).config.value().palette.count == 0) {
    notes.emplace_back("palette is custom, but the device config has no ledPalette; try --palette FILE.");
  }
  return notes;
}

}  // namespace tactus
