#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "firmware/base/random.h"
#include "firmware/light/layout.h"

namespace tactus::fw {

enum class ParticleKind : uint8_t { kSpark, kEmber, kBurst, kDrop, kSpray, kRipple };

// Drag pulls a particle's velocity towards that of the air around it, which stands for gravity and buoyancy too.
struct Particle {
  ParticleKind kind = ParticleKind::kSpark;
  Point position;
  Point velocity;  // cells a second
  float drag_seconds = 1;
  float strength = 1;
  float life_seconds = 1;
  float age_seconds = 0;

  // Solves the motion exactly, so the path does not depend on how time is cut into frames.
  void Move(Point air_velocity, float seconds);
  // From 1 at birth to 0.
  float youth() const { return age_seconds < life_seconds ? 1 - age_seconds / life_seconds : 0; }
  void Expire() { life_seconds = 0; }
};

class ParticleSystem {
 public:
  static constexpr size_t kCapacity = 72;

  // When full, it takes the place of the particle nearest to its end, so a beat's burst is never lost.
  void Add(const Particle& particle);
  // Stays valid while particles are added.
  std::span<Particle> live() { return {particles_.data(), count_}; }
  void RemoveExpired();
  void Clear() { count_ = 0; }

 private:
  std::array<Particle, kCapacity> particles_{};
  size_t count_ = 0;
};

// Releases particles at uneven intervals, at a mean rate that does not depend on the frame rate.
class Emitter {
 public:
  // `expected` is the rate times the frame's length.
  int Release(float expected, Random& random);

 private:
  float wait_ = 1;
};

}  // namespace tactus::fw
