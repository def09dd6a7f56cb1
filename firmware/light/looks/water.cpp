#include "firmware/light/looks/water.h"

#include "firmware/light/easing.h"

namespace tactus::fw {
namespace {

constexpr Gradient kWaterGradient = {
    {{{0, 0, 0.12F}, {0, 0.12F, 0.48F}, {0, 0.36F, 0.8F}, {0, 0.66F, 0.92F}, {0.35F, 0.92F, 0.95F}, {0.9F, 1, 1}}}};
constexpr Color kRippleColor = {0.3F, 0.75F, 0.62F};

float PoolSurfaceRow(const Grid& grid) { return 0.12F * grid.height(); }

void Splash(Scene& scene, Point place, float amount) {
  const Grid& grid = scene.grid;
  for (int left = scene.RandomCount(2 * amount); left > 0; --left) {
    const float lean = scene.random.Between(-1, 1);
    const float speed = scene.random.Between(0.5F, 1) * (6 + 0.5F * grid.reach());
    const Point velocity = grid.is_string ? Point{0, lean * speed} : Point{7 * lean, speed};
    scene.particles.Add({ParticleKind::kSpray, place, velocity, 0.5F, 0.75F, 0.55F});
  }
}

void DropRain(Scene& scene, float strength) {
  const Grid& grid = scene.grid;
  const Point place = scene.RandomPlace(grid.height());
  const float speed = grid.is_string ? 0 : scene.random.Between(0.1F, 0.6F) * grid.reach();
  // On a string a drop only gleams where it lands.
  const float life_seconds = grid.is_string ? 0.3F : 4;
  scene.particles.Add({ParticleKind::kDrop, {Floor(place.x), place.y}, {0, -speed}, 0.7F, strength, life_seconds});
}

void MoveWater(Scene& scene, float splash, float seconds) {
  const Grid& grid = scene.grid;
  const Point falling = {0, grid.is_string ? 0 : -1.5F * grid.reach()};
  scene.trails.Dim(Fade(seconds, 0.11F));
  for (Particle& particle : scene.particles.live()) {
    const Point from = particle.position;
    particle.Move(particle.kind == ParticleKind::kRipple ? Point{} : falling, seconds);
    if (particle.kind == ParticleKind::kRipple) continue;
    const bool is_drop = particle.kind == ParticleKind::kDrop;
    const float shine = is_drop ? Ramp(particle.age_seconds, 0, 0.2F) : Sqrt(particle.youth());
    scene.trails.Stroke(from, particle.position, particle.strength * shine);
    const bool landed = grid.is_string ? particle.youth() == 0 : particle.position.y < PoolSurfaceRow(grid);
    if (!is_drop || !landed) continue;
    particle.Expire();
    Splash(scene, particle.position, splash * particle.strength);
  }
}

// The shorter way between two places on a ring of this length.
float AroundRing(float distance, float length) { return Min(Abs(distance), length - Abs(distance)); }

// The rings of light that are on the water now.
class Ripples {
 public:
  explicit Ripples(Scene& scene)
      : grid_(scene.grid), color_(scene.has_palette ? scene.palette.At(1) * 0.7F : kRippleColor) {
    const float extent = 0.55F * Max(grid_.height(), grid_.width());
    thickness_ = 1.4F + 0.1F * extent;
    const std::span<const Particle> particles = scene.particles.live();
    for (auto ripple = particles.rbegin(); ripple != particles.rend() && count_ < rings_.size(); ++ripple) {
      if (ripple->kind != ParticleKind::kRipple) continue;
      rings_[count_++] = {ripple->position, extent * (1 - Square(ripple->youth())), ripple->strength * ripple->youth()};
    }
  }

  Color LightAt(int column, int row) const {
    float light = 0;
    for (const Ring& ring : std::span(rings_).first(count_)) {
      const float rise = static_cast<float>(row) - ring.centre.y;
      const float dy = grid_.is_string ? AroundRing(rise, grid_.height()) : rise;
      if (Abs(dy) > ring.radius + thickness_) continue;
      const float dx = AroundRing(static_cast<float>(column) - ring.centre.x, grid_.width());
      light += ring.strength * Bump((Sqrt(dx * dx + dy * dy) - ring.radius) / thickness_);
    }
    return color_ * light;
  }

 private:
  struct Ring {
    Point centre;
    float radius = 0;
    float strength = 0;
  };

  Grid grid_;
  Color color_;
  float thickness_ = 0;
  // Only the newest, which bounds the work of a frame when slow water and fast music pile ripples up.
  std::array<Ring, 4> rings_{};
  size_t count_ = 0;
};

}  // namespace

void Water::Draw(Scene& scene, const Settings& settings, float seconds) {
  const float water_seconds = seconds * settings.Number("waterspeed") * scene.groove.pace();
  Emit(scene, settings, water_seconds);
  MoveWater(scene, settings.Number("watersplash"), water_seconds);
  PaintDepths(scene, water_seconds);
}

void Water::Emit(Scene& scene, const Settings& settings, float seconds) {
  const Groove& groove = scene.groove;
  const float amount = settings.Number("waterdrops") * (0.5F + static_cast<float>(scene.grid.cells()) / 160);
  const float rate = 0.4F + 4 * groove.loudness() * (1 - 0.85F * groove.lock());
  for (int left = rain_.Release(rate * amount * seconds, scene.random); left > 0; --left) {
    DropRain(scene, 0.5F + 0.3F * groove.loudness());
  }
  if (groove.hit() == 0) return;
  for (int left = scene.RandomCount(0.9F * amount * groove.hit()); left > 0; --left) DropRain(scene, 0.85F);
  const Point centre = scene.RandomPlace(scene.random.Between(0.3F, 0.7F) * scene.grid.height());
  scene.particles.Add({ParticleKind::kRipple, centre, {}, 1, groove.hit(), 0.9F});
}

// Light gathers in moving lines where two currents of noise cancel, as it does on the floor of a pool.
void Water::PaintDepths(Scene& scene, float seconds) {
  const Grid& grid = scene.grid;
  const Ripples ripples(scene);
  const Gradient colors = scene.Recolor(kWaterGradient);
  const float current = current_.Advance(0.45F * seconds);
  const float shimmer = 0.14F + 0.22F * scene.groove.swell();
  const float row_step = Max(0.07F, 1.3F / grid.height());
  for (int row = 0; row < grid.rows; ++row) {
    const float y = row_step * static_cast<float>(row);
    const float pool = grid.is_string ? 0 : SmoothRamp(static_cast<float>(row), 2 * PoolSurfaceRow(grid) + 0.5F, 0);
    const float depth = 0.08F + 0.16F * pool + 0.16F * scene.groove.flash();
    for (int column = 0; column < grid.columns; ++column) {
      const float x = 0.15F * static_cast<float>(column);
      const float noise = SimplexNoise(x + current, y) + 0.7F * SimplexNoise(x - current + 40, 1.4F * y + current);
      const size_t cell = grid.CellAt(column, row);
      const float light = depth + shimmer * Bump(0.9F * noise);
      scene.Paint(cell, colors.At(light + scene.trails[cell] * (1 - light)) + ripples.LightAt(column, row));
    }
  }
}

}  // namespace tactus::fw
