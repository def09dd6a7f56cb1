#pragma once

#include <cstddef>
#include <cstdint>

#include "firmware/light/looks.h"

namespace tactus::fw {

// Chooses looks and palettes to suit the music. It cuts from one to the next only on a downbeat that it is sure of.
// Where it must change without one, it fades down and up again, which is not out of time with anything.
class Show {
 public:
  Show();

  // In every frame, drawn or not.
  void Update(const Scene& scene, const Settings& settings, float seconds);

  const Look& look() const { return Looks()[look_]; }
  const PaletteStops& palette() const { return kPalettes[palette_].stops; }
  // For a scene that already has its palette.
  Grade GradeFor(const Scene& scene) const;
  // Since it began.
  uint32_t changes() const { return changes_; }

 private:
  enum class Passage : uint8_t { kQuiet, kPlaying, kDrop };

  void FollowPassage(const Dynamics& dynamics, float seconds);
  bool Suits(const Look& candidate) const;
  bool IsTimeToCut(const Scene& scene, const Settings& settings);
  void FadeIfOverdue(const Scene& scene, float seconds);
  void Change();

  Random random_;
  size_t look_ = 0;
  size_t palette_ = 0;
  uint32_t looks_shown_ = 0;  // a bit for each, so that all have their turn
  uint32_t changes_ = 0;
  Passage passage_ = Passage::kQuiet;
  float seconds_since_drop_ = 99;
  float seconds_in_look_ = 0;
  float seconds_unsuited_ = 0;
  int bars_in_phrase_ = 0;
  bool fading_out_ = false;
  float fade_ = 1;
};

}  // namespace tactus::fw
