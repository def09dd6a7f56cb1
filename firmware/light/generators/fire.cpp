#include "firmware/light/generators/fire.h"

#include "firmware/light/easing.h"

namespace tactus::fw {
namespace {

constexpr Gradient kFireGradient = {
    {{{0, 0, 0}, {0.46F, 0.03F, 0}, {0.84F, 0.2F, 0}, {1, 0.45F, 0.02F}, {1, 0.72F, 0.14F}, {1, 0.95F, 0.68F}}}};

// Speeds are in reaches a second. Times are those of the fire, which runs at the music's pace.
struct SparkStyle {
  ParticleKind kind;
  float speed;
  float sideways;  // as a share of the speed
  float drag_seconds;
  float life_seconds;
  float heat;
};

constexpr SparkStyle kFastSpark = {ParticleKind::kSpark, 0.9F, 0.15F, 0.5F, 0.9F, 0.75F};
constexpr SparkStyle kSlowEmber = {ParticleKind::kEmber, 0.15F, 0.5F, 0.4F, 2.8F, 0.45F};
constexpr SparkStyle kBurstSpark = {ParticleKind::kBurst, 1.25F, 0.45F, 0.35F, 0.7F, 1.05F};

void ThrowSpark(Scene& scene, const SparkStyle& style, Point place, float strength) {
  const Grid& grid = scene.grid;
  const float speed = style.speed * scene.random.Between(0.5F, 1.3F);
  const float lean = scene.random.Between(-1, 1);
  const float life_seconds = style.life_seconds * scene.random.Between(0.6F, 1.2F);
  const Point velocity = grid.is_string ? Point{0, speed * lean * grid.reach()}
                                        : Point{speed * lean * style.sideways * grid.width(), speed * grid.reach()};
  scene.particles.Add({style.kind, place, velocity, style.drag_seconds, style.heat * strength, life_seconds});
}

void BlowSparks(Scene& scene, float wind, float gust, float seconds) {
  const Grid& grid = scene.grid;
  const float reach = grid.reach();
  scene.trails.Dim(Fade(seconds, 0.065F));
  for (Particle& spark : scene.particles.live()) {
    const Point from = spark.position;
    const float breeze = wind * Turbulence(0.12F * from.x + 1.5F * from.y / reach, gust, 3);
    const float lift = (spark.kind == ParticleKind::kEmber ? 0.22F : 0.45F) * reach;
    spark.Move(grid.is_string ? Point{0, 0.5F * breeze * reach} : Point{breeze * (3 + 0.4F * grid.width()), lift},
               seconds);
    const float kindling = spark.kind == ParticleKind::kEmber ? Ramp(spark.age_seconds, 0, 0.4F) : 1;
    scene.trails.Stroke(from, spark.position, spark.strength * kindling * Sqrt(spark.youth()));
    if (!grid.is_string && spark.position.y > grid.height()) spark.Expire();
  }
}

// A spark shows fully against the dark, and adds a little where the flame is already hot.
Color FireColor(float flame, float spark) {
  const float heat = Max(flame, 0);
  return kFireGradient.At(Max(heat, spark) + 0.3F * Min(heat, spark));
}

}  // namespace

void Fire::Draw(Scene& scene, const Settings& settings, float seconds) {
  const float size = settings.Number("fireheight") * (0.27F + 0.75F * scene.groove.swell());
  Approach(size_, size, seconds, size > size_ ? 0.015F : 0.06F);
  const float fire_seconds = seconds * settings.Number("firespeed") * scene.groove.pace();
  const float wind = settings.Number("firewind");
  const float gust = wind_.Advance(0.6F * fire_seconds);
  Emit(scene, settings, fire_seconds);
  BlowSparks(scene, wind, gust, fire_seconds);
  if (scene.grid.is_string) {
    PaintCoals(scene, fire_seconds);
  } else {
    PaintFlames(scene, wind, gust, fire_seconds);
  }
}

void Fire::Emit(Scene& scene, const Settings& settings, float seconds) {
  const Groove& groove = scene.groove;
  const float area = static_cast<float>(scene.grid.cells()) / 100;
  const float amount = settings.Number("firesparks") * area * seconds;
  const float flame_row = 0.35F * size_ * scene.grid.height();
  const float spark_rate = 7 * groove.loudness() * (1 - 0.7F * groove.lock());
  for (int left = sparks_.Release(spark_rate * amount, scene.random); left > 0; --left) {
    ThrowSpark(scene, kFastSpark, scene.RandomPlace(flame_row), 1);
  }
  for (int left = embers_.Release(1.1F * amount, scene.random); left > 0; --left) {
    ThrowSpark(scene, kSlowEmber, scene.RandomPlace(flame_row), 1);
  }
  if (groove.hit() == 0) return;
  const Point centre = scene.RandomPlace(flame_row);
  for (int left = scene.RandomCount(settings.Number("fireburst") * groove.hit() * (1.5F + 3.5F * area)); left > 0;
       --left) {
    const Point place = scene.grid.is_string ? centre : scene.RandomPlace(flame_row * scene.random.Between(0.3F, 1.5F));
    ThrowSpark(scene, kBurstSpark, place, 0.6F + 0.4F * groove.hit());
  }
}

// Heat falls with height. Two layers of noise, rising at different speeds, tear it into tongues.
void Fire::PaintFlames(Scene& scene, float wind, float gust, float seconds) {
  const Grid& grid = scene.grid;
  const float tongues = tongues_.Advance(1.7F * seconds);
  const float flicker = flicker_.Advance(4.6F * seconds);
  const float tongues_in_height = 0.9F + grid.height() / 30;
  const float core_heat = 0.62F + 0.1F * scene.groove.loudness() + 0.3F * scene.groove.flash();
  for (int row = 0; row < grid.rows; ++row) {
    const float height = (static_cast<float>(row) + 0.5F) / grid.height();
    const float in_flame = height / Max(size_, 0.01F);
    const float body = core_heat * (1 - 0.92F * in_flame);
    const float tearing = 0.13F + 0.2F * Min(in_flame, 1);
    const bool burning = body + 1.5F * tearing > 0;
    const float sway = burning ? wind * 1.6F * height * Turbulence(1.5F * height, gust, 2) : 0;
    const float y = height * tongues_in_height;
    for (int column = 0; column < grid.columns; ++column) {
      const float x = static_cast<float>(column) + sway;
      const float noise =
          burning ? SimplexNoise(0.23F * x, y - tongues) + 0.5F * SimplexNoise(0.47F * x + 40, 2.2F * y - flicker) : 0;
      const size_t cell = grid.CellAt(column, row);
      scene.canvas[cell] = FireColor(body + tearing * noise, scene.trails[cell]);
    }
  }
}

void Fire::PaintCoals(Scene& scene, float seconds) {
  const float slow = tongues_.Advance(0.5F * seconds);
  const float fast = flicker_.Advance(1.9F * seconds);
  for (int cell = 0; cell < scene.grid.rows; ++cell) {
    const auto along = static_cast<float>(cell);
    const float noise = SimplexNoise(0.08F * along, slow) + 0.5F * SimplexNoise(0.27F * along + 40, fast);
    scene.canvas[cell] = FireColor((0.06F + 0.58F * size_) * (1 + 0.45F * noise), scene.trails[cell]);
  }
}

}  // namespace tactus::fw
