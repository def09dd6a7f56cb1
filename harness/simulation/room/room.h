#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "firmware/base/time.h"
#include "harness/simulation/room/convolver.h"
#include "harness/simulation/room/room_kind.h"
#include "harness/simulation/room/white_noise.h"

namespace tactus {

using SoundFrame = std::array<float, fw::kFrameSamples>;

// What fills the room during one frame.
struct RoomSound {
  SoundFrame direct{};
  SoundFrame diffuse{};  // reverberation and noise, alike everywhere
};

// A small speaker in a noisy, reverberant room, at 16 kHz. It is worked out once for all the devices in it.
class Room {
 public:
  Room(const RoomKind& kind, uint64_t noise_seed);

  // A short `music` is padded with silence.
  const RoomSound& Play(std::span<const float> music, float volume = 1);

 private:
  static constexpr size_t kEchoPaths = 8;

  struct Biquad {
    float b0, b1, b2, a1, a2;
    float state1 = 0;
    float state2 = 0;

    float Filter(float input);
  };

  struct EchoPath {
    std::vector<float> line;  // oldest first, from echo_start_
    float gain = 0;
  };

  struct PlayingLoop {
    std::shared_ptr<const std::vector<float>> loop;
    size_t position;
    float gain;
  };

  static Biquad HighPass(double corner_hz);
  static Biquad Peak(double centre_hz, double gain_db);
  void Colour();
  void Reverberate();
  void AddNoise();
  void AddAmbience();

  bool is_wire_;
  float speaker_gain_;
  Biquad speaker_low_;
  Biquad speaker_presence_;
  std::array<EchoPath, kEchoPaths> paths_;
  size_t echo_start_ = 0;
  float reverb_gain_ = 0;
  std::optional<Convolver> measured_;
  std::vector<PlayingLoop> ambience_;
  WhiteNoise noise_;
  float noise_rms_;
  float rumble_ = 0;
  RoomSound sound_;
};

float FromDecibels(double decibels);

}  // namespace tactus
