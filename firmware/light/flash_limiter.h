#pragma once

// Holds the whole piece to three flashes in any second, the limit of WCAG 2.3.1. There a flash is a rise and a fall of
// a tenth of full luminance, and saturated red counts apart. Every flash has a rise, so it is enough to hold back each
// rise that would be the fourth within a second. Below that rate the limiter changes nothing.

#include <array>
#include <cstdint>
#include <span>

namespace tactus::fw {

class FlashLimiter {
 public:
  explicit FlashLimiter(const std::array<int, 3>& channel_offsets) : offsets_(channel_offsets) {}

  // Dims the picture if it must. `full` is the byte of a channel at full light, and `seconds` the time since the last.
  void Limit(std::span<uint8_t> wire, float full, float seconds);

 private:
  // Luminance, saturated red, and the plain mean, since a blue LED is far brighter than the blue of a screen.
  using Levels = std::array<float, 3>;

  // The rises of one measure of light.
  class Rises {
   public:
    void Age(float seconds);
    // The most that the level may now be.
    float Ceiling(float step) const;
    void Note(float level, float step);

   private:
    bool rising_ = false;
    float extreme_ = 0;  // the top of this rise, or the bottom of this fall
    // Since the top of each of the last three, newest first. Timing the top holds for any size of step.
    std::array<float, 3> ages_s_ = {9, 9, 9};
  };

  Levels Measure(std::span<const uint8_t> wire) const;

  std::array<int, 3> offsets_;
  std::array<Rises, 3> rises_{};
  float gain_ = 1;
};

}  // namespace tactus::fw
