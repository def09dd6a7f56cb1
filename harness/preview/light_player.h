#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "harness/piece/piece.h"
#include "harness/preview/heard_track.h"

namespace tactus {

// What an LED is told: red, green and blue, in proportion to its light.
using LedBytes = std::array<uint8_t, 3>;

// The show took another look.
struct LookChange {
  double time_s = 0;
  std::string look;
};

// Runs the firmware's lights on a track that has been heard, one frame after the other.
class LightPlayer {
 public:
  LightPlayer(std::shared_ptr<const HeardTrack> heard, const Piece& piece, const Configuration& settings);
  ~LightPlayer();

  // The frame for whose 16 ms `leds` are lit, in the order of the wire. In frame 0 nothing has been heard.
  size_t frame() const { return frame_; }
  std::span<const LedBytes> leds() const { return leds_; }
  const std::vector<LookChange>& changes() const { return changes_; }

  // Past the end of the track, the last picture stays.
  void Advance();
  // Forwards only. It draws just the last few seconds, so the show is as Advance would leave it, but not each spark.
  void SkipTo(size_t frame);

 private:
  struct Firmware;

  void NoteChange();

  std::shared_ptr<const HeardTrack> heard_;
  std::unique_ptr<Firmware> firmware_;
  size_t frame_ = 0;
  std::vector<LedBytes> leds_;
  std::vector<LookChange> changes_;
};

// A sentence for each of these settings that does nothing beside the others, or on this piece.
std::vector<std::string> IdleLightSettings(const Configuration& settings, const Piece& piece);

}  // namespace tactus
