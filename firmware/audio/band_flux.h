#pragma once

#include <array>
#include <cstddef>

#include "firmware/audio/bands.h"
#include "firmware/base/math.h"
#include "firmware/settings/settings.h"

namespace tactus::fw {

// How far `now` stands above `before` after log compression; sounds far below `knee` count for nothing.
constexpr float LogGrowth(float now, float before, float knee) {
  return kLn2 * OctavesAbove(knee + now, knee + before);
}

// The knee that `bandflux_gamma` gives for music of this loudness.
inline float CompressionKnee(const Settings& settings, float loudness) {
  return 0.5F * loudness / settings.Number("bandflux_gamma");
}

// Log-compressed spectral flux in three bands. Now and before go through one compression curve, scaled to the music's
// loudness, so neither the level nor a change of that scale shows in the result.
class BandFlux {
 public:
  void Update(const Settings& settings, const Channels& channels, float loudness);

  // Growth past the louder of two earlier frames. It hears a change of note too, which helps to find the beat.
  const BandValues& flux() const { return flux_; }
  // Growth past the neighbouring channels as well, so that vibrato is no onset; up to `bandflux_maxbin`.
  const BandValues& attack() const { return attack_; }

 private:
  void WhitenKnees(const Settings& settings, const Channels& channels, float loudness, Channels& knees);
  const Channels& Earlier(size_t frames) const { return earlier_[(newest_ + frames - 1) % earlier_.size()]; }

  std::array<Channels, 4> earlier_{};
  size_t newest_ = 0;
  Channels peaks_{};
  BandValues flux_{};
  BandValues attack_{};
};

}  // namespace tactus::fw
