#pragma once

#include <cstddef>
#include <optional>

#include "firmware/base/random.h"
#include "firmware/light/color.h"
#include "firmware/light/easing.h"
#include "firmware/light/layout.h"
#include "firmware/light/music/bar.h"
#include "firmware/light/music/dynamics.h"
#include "firmware/light/music/groove.h"
#include "firmware/light/music/tone.h"
#include "firmware/light/palette.h"
#include "firmware/light/particles.h"
#include "firmware/light/renderer.h"
#include "firmware/light/trails.h"

namespace tactus::fw {

// What the show does to any look's picture.
struct Grade {
  float gain = 1;
  Color wash = {};  // added to every LED
};

// All that a look knows and paints on. A look has a method `void Draw(Scene&, const Settings&, float seconds)`, which
// moves on by `seconds` and then calls PaintSpots once, or Paint once for each cell.
struct Scene {
  Scene(const DeviceConfig& config, const PixelMap* map) : renderer(config, map) {}
  Scene(const Scene&) = delete;
  Scene& operator=(const Scene&) = delete;

  // `shade(spot, led)` gives each LED's colour.
  template <typename Shade>
  void PaintSpots(const Shade& shade) {
    const Layout& places = renderer.layout();
    for (size_t led = 0; led < places.leds(); ++led) {
      if (places.HasSpot(led)) renderer.PaintLed(led, Finished(shade(places.SpotOf(led), led)));
    }
  }
  void Paint(size_t cell, Color color) { renderer.PaintCell(cell, Finished(color)); }
  Color Finished(Color color) const {
    if (grade) color = color * grade->gain + grade->wash;
    return hue_turns ? RotateHue(color, *hue_turns) : color;
  }

  // For a look with colours of its own.
  Gradient Recolor(const Gradient& own) const { return has_palette ? palette.Recolor(own) : own; }
  // Anywhere along the row; on a string, anywhere at all.
  Point RandomPlace(float row) {
    if (grid.is_string) return {0, random.Between(0, grid.height())};
    return {random.Between(0, grid.width()), row};
  }
  // Rounds up or down by chance, so that small amounts still count.
  int RandomCount(float expected) { return static_cast<int>(expected + random.Uniform()); }
  // How fast a soft look should move: about a third in silence, and over one at the music's height.
  float flow() const { return 0.3F + 0.7F * dynamics.energy() + 0.8F * dynamics.build(); }

  Renderer renderer;
  const Layout& layout = renderer.layout();
  Grid grid = layout.grid();
  MusicState music;
  Groove groove;
  Bar bar;
  Tone tone;
  Dynamics dynamics;
  Palette palette;
  bool has_palette = false;  // one was chosen, by the user or by the show
  Random random;
  ParticleSystem particles;
  Trails trails{grid};
  std::optional<Grade> grade;      // while the show runs
  std::optional<float> hue_turns;  // of the effect, while it is on
};

}  // namespace tactus::fw
