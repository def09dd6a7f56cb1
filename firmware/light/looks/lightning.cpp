#include "firmware/light/looks/lightning.h"

#include "firmware/light/easing.h"

namespace tactus::fw {
namespace {

constexpr Gradient kStormGradient = {
    {{{0, 0, 0}, {0.2F, 0.05F, 0.42F}, {0.38F, 0.2F, 0.8F}, {0.5F, 0.52F, 1}, {0.76F, 0.86F, 1}, {1, 1, 1}}}};

constexpr float kWeakestStrike = 0.2F;

// The growing end of a bolt or of a branch.
struct BoltTip {
  Point position;
  float direction;  // of its rows: 1 or -1
  float lean;       // columns for each row
  float brightness;
};

// A step keeps to whole cells, so that the bolt stays thin and sharp.
void GrowBolt(Scene& scene, BoltTip& tip) {
  const float kink = scene.random.Between(-1, 1);
  const float flicker = scene.random.Between(0.75F, 1.1F);
  // A narrow grid has little room to wander in.
  const float wander = Min(1, 0.35F + scene.grid.width() / scene.grid.height());
  tip.position = {tip.position.x + wander * (tip.lean + kink), tip.position.y + tip.direction};
  const Point cell = {Round(tip.position.x), Round(tip.position.y)};
  scene.trails.Stroke(cell, cell, tip.brightness * flicker);
}

void GrowBranch(Scene& scene, BoltTip tip) {
  tip.lean = scene.random.Chance(0.5F) ? 1.1F : -1.1F;
  tip.brightness *= 0.65F;
  // With no room at the side, a branch on a string leaps ahead.
  if (scene.grid.is_string) tip.position.y += tip.direction * scene.random.Between(0.2F, 1) * scene.grid.reach();
  for (int left = scene.RandomCount(2 + 0.1F * scene.grid.reach()); left > 0; --left) {
    GrowBolt(scene, tip);
    tip.brightness *= 0.92F;
  }
}

void Strike(Scene& scene, Point start, float strength, float branching) {
  const Grid& grid = scene.grid;
  const float length = grid.reach() * Min(1, 1.25F * strength) * (grid.is_string ? 0.7F : 1);
  const float direction = grid.is_string && scene.random.Chance(0.5F) ? 1 : -1;
  BoltTip tip = {start, direction, scene.random.Between(-0.4F, 0.4F), 0.5F + 0.75F * strength};
  const float branch_chance = branching * (1.5F / grid.reach() + 0.04F);
  for (int left = RoundToInt(length); left > 0; --left) {
    GrowBolt(scene, tip);
    if (scene.random.Chance(branch_chance)) GrowBranch(scene, tip);
  }
  for (int left = scene.RandomCount(4 * strength * strength); left > 0; --left) {
    const float lean = scene.random.Between(-1, 1);
    const float speed = scene.random.Between(0.3F, 1) * (10 + 0.7F * grid.reach());
    const Point velocity = grid.is_string ? Point{0, direction * speed} : Point{14 * lean, speed};
    scene.particles.Add({ParticleKind::kSpark, tip.position, velocity, 0.25F, 0.7F, 0.4F});
  }
}

// A hat or a wide cylinder is seen from one side at a time, so it gets a second bolt opposite the first.
void StrikeAllRound(Scene& scene, float branching) {
  const Grid& grid = scene.grid;
  const Point start = scene.RandomPlace(grid.height());
  Strike(scene, start, scene.groove.hit(), branching);
  const Point opposite =
      grid.is_string ? Point{0, start.y + grid.height() / 2} : Point{start.x + grid.width() / 2, start.y};
  if (grid.is_string || grid.columns >= 10) Strike(scene, opposite, 0.8F * scene.groove.hit(), branching);
}

}  // namespace

void Lightning::Draw(Scene& scene, const Settings& settings, float seconds) {
  scene.trails.Dim(Fade(seconds, settings.Number("boltfade")));
  if (scene.groove.hit() > kWeakestStrike) StrikeAllRound(scene, settings.Number("boltbranches"));
  const Point falling = {0, scene.grid.is_string ? 0 : -0.4F * scene.grid.reach()};
  for (Particle& spark : scene.particles.live()) {
    const Point from = spark.position;
    spark.Move(falling, seconds);
    scene.trails.Stroke(from, spark.position, spark.strength * spark.youth());
  }
  PaintSky(scene, settings.Number("boltclouds"), seconds * scene.groove.pace());
}

void Lightning::PaintSky(Scene& scene, float brightness, float seconds) {
  const Grid& grid = scene.grid;
  const Gradient colors = scene.Recolor(kStormGradient);
  const float drift = drift_.Advance(0.4F * seconds);
  const float glow = brightness * (0.2F + 0.12F * scene.groove.loudness() + 0.2F * scene.groove.flash());
  const float row_step = Max(0.06F, 1.4F / grid.height());
  for (int row = 0; row < grid.rows; ++row) {
    const float height = (static_cast<float>(row) + 0.5F) / grid.height();
    const float cover = grid.is_string ? 0.7F : 0.25F + 0.85F * height * height;
    for (int column = 0; column < grid.columns; ++column) {
      const float billow =
          Turbulence(0.13F * static_cast<float>(column) + drift, row_step * static_cast<float>(row), 2);
      const size_t cell = grid.CellAt(column, row);
      scene.Paint(cell, colors.At(Max(glow * cover * (1 + 0.9F * billow), scene.trails[cell])));
    }
  }
}

}  // namespace tactus::fw
