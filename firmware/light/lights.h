#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "firmware/light/flash_limiter.h"
#include "firmware/light/looks.h"
#include "firmware/light/scene.h"
#include "firmware/light/show.h"

namespace tactus::fw {

// From the music to the bytes for the wire: a look, the effect, the renderer and the flash limiter. They follow the
// music in every frame, and draw in as many as the chip can afford.
class Lights {
 public:
  // `settings` must outlive the lights; the others are not kept.
  Lights(const Settings& settings, const DeviceConfig& config, const PixelMap* map = nullptr);

  void Follow(const MusicState& music, float seconds);
  // Both give bytes that are valid until either is called again. The second is the pattern of test_pattern.h.
  std::span<const uint8_t> Draw(float battery_dimming);
  std::span<const uint8_t> DrawTestPattern(float battery_dimming);
  // Follow, and then Draw if a picture is due. Else there are no bytes.
  std::span<const uint8_t> Render(const MusicState& music, float seconds, float battery_dimming);

  // The larger the networks, the less time there is to draw.
  void LeaveRoomForModel(size_t model_bytes);
  // What one picture of the running look costs the chip at most.
  size_t planned_instructions() const;
  // How often the look that is running can be drawn, beside the costliest hearing, and sent down the wire.
  size_t frames_per_picture() const;
  size_t frames_undrawn() const { return frames_undrawn_; }

  void SetCustomPalette(const PaletteStops& stops) { custom_palette_ = stops; }
  const Look& look() const { return runs_show() ? show_.look() : Looks()[settings_.Whole("generator")]; }
  bool runs_show() const { return static_cast<size_t>(settings_.Whole("generator")) == Looks().size(); }
  const Show& show() const { return show_; }
  const Scene& scene() const { return scene_; }

 private:
  void ChoosePalette();
  void TurnHue(float seconds);
  bool turns_hue() const;

  const Settings& settings_;
  Scene scene_;
  Show show_;
  LookSlot slot_;
  FlashLimiter limiter_;
  PaletteStops custom_palette_;
  size_t leds_per_strand_;
  size_t instructions_per_frame_ = 0;
  size_t frames_undrawn_ = 0;
  float seconds_undrawn_ = 0;
  float hue_turns_ = 0;
};

}  // namespace tactus::fw
