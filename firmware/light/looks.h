#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "firmware/light/scene.h"

namespace tactus::fw {

// When the show may choose a look.
enum class Mood : uint8_t {
  kSoft,     // it has no flash: for a breakdown, and without music
  kSteady,   // while the music plays
  kWild,     // the same, and for the drop
  kByHand,   // never, though the button reaches it
  kReading,  // an instrument more than a look, which only the console and the dashboard reach
};

// The most instructions that one picture takes on the chip, from the look's first line to the wire. `./run bench
// light-load` checks them.
struct LookCost {
  uint32_t fixed;
  uint32_t per_led;
};

// One row of the table of looks.
struct Look {
  std::string_view name;
  Mood mood;
  std::string_view palette;  // its own; empty for a look whose colours are part of it
  LookCost cost;
  std::string_view help;
  void (*construct)(void* storage);
  void (*draw)(void* storage, Scene& scene, const Settings& settings, float seconds);
};

// In the order of the `generator` setting, in which `show` comes after them.
std::span<const Look> Looks();

// Holds the one look that is running.
class LookSlot {
 public:
  static constexpr size_t kBytes = 640;

  // A look starts afresh whenever it is chosen.
  void Draw(const Look& look, Scene& scene, const Settings& settings, float seconds);

 private:
  const Look* look_ = nullptr;
  alignas(8) std::array<std::byte, kBytes> storage_{};
};

}  // namespace tactus::fw
