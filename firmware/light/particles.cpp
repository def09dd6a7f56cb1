#include "firmware/light/particles.h"

#include <algorithm>

#include "firmware/light/easing.h"

namespace tactus::fw {

void Particle::Move(Point air_velocity, float seconds) {
  const float kept = Fade(seconds, drag_seconds);
  const float coasting_seconds = drag_seconds * (1 - kept);
  const Point slip = {velocity.x - air_velocity.x, velocity.y - air_velocity.y};
  position.x += air_velocity.x * seconds + slip.x * coasting_seconds;
  position.y += air_velocity.y * seconds + slip.y * coasting_seconds;
  velocity = {air_velocity.x + slip.x * kept, air_velocity.y + slip.y * kept};
  age_seconds += seconds;
}

void ParticleSystem::Add(const Particle& particle) {
  Particle& place =
      count_ < kCapacity ? particles_[count_++] : *std::ranges::min_element(particles_, {}, &Particle::youth);
  place = particle;
}

void ParticleSystem::RemoveExpired() {
  const auto is_expired = [](const Particle& particle) { return particle.youth() == 0; };
  count_ = std::remove_if(particles_.begin(), particles_.begin() + count_, is_expired) - particles_.begin();
}

int Emitter::Release(float expected, Random& random) {
  int count = 0;
  for (wait_ -= expected; wait_ <= 0; ++count) wait_ += random.Between(0.1F, 1.9F);
  return count;
}

}  // namespace tactus::fw
