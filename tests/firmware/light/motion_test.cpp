#include <gtest/gtest.h>

#include <cmath>

#include "firmware/light/noise.h"
#include "firmware/light/particles.h"

namespace tactus::fw {
namespace {

TEST(Particles, FollowOnePathAtAnyFrameRate) {
  for (const int frames : {1, 15, 62, 500}) {
    Particle particle{ParticleKind::kSpark, {1, 2}, {10, 40}, 0.5F, 1, 2};
    for (int frame = 0; frame < frames; ++frame) particle.Move({0, -20}, 1.0F / static_cast<float>(frames));
    const double coasting = 0.5 * (1 - std::exp(-2.0));
    EXPECT_NEAR(particle.position.x, 1 + 10 * coasting, 0.005) << frames;
    EXPECT_NEAR(particle.position.y, 2 - 20 + 60 * coasting, 0.005) << frames;
    EXPECT_NEAR(particle.youth(), 0.5, 0.001);
  }
}

TEST(Particles, AreEmittedAtOneRateAtAnyFrameRate) {
  for (const int frames : {10, 625, 10000}) {
    Emitter emitter;
    Random random;
    int count = 0;
    for (int frame = 0; frame < frames; ++frame) count += emitter.Release(1000.0F / static_cast<float>(frames), random);
    EXPECT_NEAR(count, 1000, 50) << frames;
  }
}

TEST(Particles, ANewOneReplacesTheMostSpentWhenFull) {
  ParticleSystem system;
  for (size_t i = 0; i < ParticleSystem::kCapacity; ++i) system.Add({});
  system.live()[9].age_seconds = 0.5F;
  system.Add({.kind = ParticleKind::kBurst, .position = {}, .velocity = {}});
  EXPECT_EQ(system.live().size(), ParticleSystem::kCapacity);
  EXPECT_EQ(system.live()[9].kind, ParticleKind::kBurst);
  system.live()[3].Expire();
  system.RemoveExpired();
  EXPECT_EQ(system.live()[8].kind, ParticleKind::kBurst);
  EXPECT_EQ(system.live().size(), ParticleSystem::kCapacity - 1);
}

TEST(Noise, IsSmoothBoundedAndRepeatsWhereAScrollWraps) {
  Random random;
  float largest = 0;
  for (int trial = 0; trial < 5000; ++trial) {
    const float x = random.Between(-20, 20);
    const float y = random.Between(-20, 20);
    const float value = Turbulence(x, y, 3);
    largest = Max(largest, Abs(SimplexNoise(x, y)));
    ASSERT_NEAR(Turbulence(x + 0.002F, y + 0.002F, 3), value, 0.03);
    ASSERT_NEAR(Turbulence(x + kNoisePeriod, y, 3), value, 0.005);
    ASSERT_NEAR(Turbulence(x, y - kNoisePeriod, 3), value, 0.005);
  }
  EXPECT_NEAR(largest, 1, 0.1);
}

}  // namespace
}  // namespace tactus::fw
