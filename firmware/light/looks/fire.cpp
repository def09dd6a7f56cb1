// Fire as a heat field torn by rising simplex noise, with a particle system for the sparks (Reeves, 1983). Every number
// here was chosen by eye, on previews.
#include "firmware/light/looks/fire.h"

#include "firmware/light/easing.h"

namespace tactus::fw {
namespace {

// From no heat to a heat of 1.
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

// A factor that is drawn afresh for each spark.
struct SparkSpread {
  float least;
  float most;

  float Draw(Random& random) const { return random.Between(least, most); }
};

// A value that rises in a straight line with something else.
struct FireResponse {
  float at_rest;
  float gain;

  constexpr float At(float drive) const { return at_rest + gain * drive; }
};

// Flames and coals are a coarse layer of noise and a fine one, which is weaker and taken from elsewhere in the field.
constexpr float kFineNoiseShare = 0.5F;
constexpr float kFineNoiseOffset = 40;

void ThrowSpark(Scene& scene, const SparkStyle& style, Point place, float strength) {
  constexpr SparkSpread kSpeedSpread = {0.5F, 1.3F};
  constexpr SparkSpread kLifeSpread = {0.6F, 1.2F};
  const Grid& grid = scene.grid;
  const float speed = style.speed * kSpeedSpread.Draw(scene.random);
  const float lean = scene.random.Between(-1, 1);
  const float life_seconds = style.life_seconds * kLifeSpread.Draw(scene.random);
  const Point velocity = grid.is_string ? Point{0, speed * lean * grid.reach()}
                                        : Point{speed * lean * style.sideways * grid.width(), speed * grid.reach()};
  scene.particles.Add({style.kind, place, velocity, style.drag_seconds, style.heat * strength, life_seconds});
}

// In cells a second.
Point AirAroundSpark(const Grid& grid, const Particle& spark, float wind, float gust) {
  constexpr float kEddiesPerColumn = 0.12F;
  constexpr float kEddiesPerReach = 1.5F;
  constexpr float kEmberLiftReaches = 0.22F;
  constexpr float kSparkLiftReaches = 0.45F;
  constexpr float kStringBreezeReaches = 0.5F;
  constexpr FireResponse kBreezeCellsByWidth = {3, 0.4F};
  const float reach = grid.reach();
  const float eddy = kEddiesPerColumn * spark.position.x + kEddiesPerReach * spark.position.y / reach;
  const float breeze = wind * Turbulence(eddy, gust, 3);
  if (grid.is_string) return {0, kStringBreezeReaches * breeze * reach};
  const float lift = spark.kind == ParticleKind::kEmber ? kEmberLiftReaches : kSparkLiftReaches;
  return {breeze * kBreezeCellsByWidth.At(grid.width()), lift * reach};
}

void BlowSparks(Scene& scene, float wind, float gust, float seconds) {
  constexpr float kTrailSeconds = 0.065F;
  constexpr float kEmberKindlingSeconds = 0.4F;
  const Grid& grid = scene.grid;
  scene.trails.Dim(Fade(seconds, kTrailSeconds));
  for (Particle& spark : scene.particles.live()) {
    const Point from = spark.position;
    spark.Move(AirAroundSpark(grid, spark, wind, gust), seconds);
    const float kindling = spark.kind == ParticleKind::kEmber ? Ramp(spark.age_seconds, 0, kEmberKindlingSeconds) : 1;
    scene.trails.Stroke(from, spark.position, spark.strength * kindling * Sqrt(spark.youth()));
    if (!grid.is_string && spark.position.y > grid.height()) spark.Expire();
  }
}

// A spark shows fully against the dark, and adds a little where the flame is already hot.
Color FireColor(const Gradient& colors, float flame, float spark) {
  constexpr float kShareOfTheWeaker = 0.3F;
  const float heat = Max(flame, 0);
  return colors.At(Max(heat, spark) + kShareOfTheWeaker * Min(heat, spark));
}

}  // namespace

void Fire::Draw(Scene& scene, const Settings& settings, float seconds) {
  constexpr FireResponse kSizeBySwell = {0.27F, 0.75F};
  constexpr float kLeapSeconds = 0.015F;
  constexpr float kSinkSeconds = 0.06F;
  constexpr float kGustsPerSecond = 0.6F;
  const float size = settings.Number("fireheight") * kSizeBySwell.At(scene.groove.swell());
  Approach(size_, size, seconds, size > size_ ? kLeapSeconds : kSinkSeconds);
  const float fire_seconds = seconds * settings.Number("firespeed") * scene.groove.pace();
  const float wind = settings.Number("firewind");
  const float gust = wind_.Advance(kGustsPerSecond * fire_seconds);
  Emit(scene, settings, fire_seconds);
  BlowSparks(scene, wind, gust, fire_seconds);
  if (scene.grid.is_string) {
    PaintCoals(scene, fire_seconds);
  } else {
    PaintFlames(scene, wind, gust, fire_seconds);
  }
}

// Rates are for an area of 100 cells.
void Fire::Emit(Scene& scene, const Settings& settings, float seconds) {
  constexpr float kBirthHeightInFlame = 0.35F;
  constexpr float kSparksPerSecond = 7;
  constexpr float kSparksGivenUpForBursts = 0.7F;  // once the beat is locked
  constexpr float kEmbersPerSecond = 1.1F;
  constexpr FireResponse kBurstSparksByArea = {1.5F, 3.5F};
  constexpr FireResponse kBurstStrengthByHit = {0.6F, 0.4F};
  constexpr SparkSpread kBurstHeightSpread = {0.3F, 1.5F};
  const Groove& groove = scene.groove;
  const float area = static_cast<float>(scene.grid.cells()) / 100;
  const float amount = settings.Number("firesparks") * area * seconds;
  const float flame_row = kBirthHeightInFlame * size_ * scene.grid.height();
  const float spark_rate = kSparksPerSecond * groove.loudness() * (1 - kSparksGivenUpForBursts * groove.lock());
  for (int left = sparks_.Release(spark_rate * amount, scene.random); left > 0; --left) {
    ThrowSpark(scene, kFastSpark, scene.RandomPlace(flame_row), 1);
  }
  for (int left = embers_.Release(kEmbersPerSecond * amount, scene.random); left > 0; --left) {
    ThrowSpark(scene, kSlowEmber, scene.RandomPlace(flame_row), 1);
  }
  if (groove.hit() == 0) return;
  const Point centre = scene.RandomPlace(flame_row);
  const float burst = settings.Number("fireburst") * groove.hit() * kBurstSparksByArea.At(area);
  for (int left = scene.RandomCount(burst); left > 0; --left) {
    const Point place =
        scene.grid.is_string ? centre : scene.RandomPlace(flame_row * kBurstHeightSpread.Draw(scene.random));
    ThrowSpark(scene, kBurstSpark, place, kBurstStrengthByHit.At(groove.hit()));
  }
}

// Heat falls with height. Two layers of noise, rising at different speeds, tear it into tongues.
void Fire::PaintFlames(Scene& scene, float wind, float gust, float seconds) {
  constexpr float kTonguesPerSecond = 1.7F;
  constexpr float kTonguesPerColumn = 0.23F;
  constexpr FireResponse kTonguesInHeightByRows = {0.9F, 1.0F / 30};
  constexpr float kFlickersPerSecond = 4.6F;
  constexpr float kFlickersPerColumn = 0.47F;
  constexpr float kFlickersPerTongue = 2.2F;
  constexpr FireResponse kCoreHeatByLoudness = {0.62F, 0.1F};
  constexpr float kCoreHeatOfFlash = 0.3F;
  constexpr float kHeatLostAtTip = 0.92F;
  constexpr float kSmallestSize = 0.01F;
  constexpr FireResponse kTearingTowardsTip = {0.13F, 0.2F};
  constexpr float kSwayColumnsAtTop = 1.6F;
  constexpr float kSwaysInHeight = 1.5F;
  const Grid& grid = scene.grid;
  const Gradient colors = scene.Recolor(kFireGradient);
  const float tongues = tongues_.Advance(kTonguesPerSecond * seconds);
  const float flicker = flicker_.Advance(kFlickersPerSecond * seconds);
  const float tongues_in_height = kTonguesInHeightByRows.At(grid.height());
  const float core_heat = kCoreHeatByLoudness.At(scene.groove.loudness()) + kCoreHeatOfFlash * scene.groove.flash();
  const auto noise_at = [&](float x, float y) {
    const float fine = SimplexNoise(kFlickersPerColumn * x + kFineNoiseOffset, kFlickersPerTongue * y - flicker);
    return SimplexNoise(kTonguesPerColumn * x, y - tongues) + kFineNoiseShare * fine;
  };
  for (int row = 0; row < grid.rows; ++row) {
    const float height = static_cast<float>(2 * row + 1) / (2 * grid.height());  // of the row's middle
    const float in_flame = height / Max(size_, kSmallestSize);
    const float body = core_heat * (1 - kHeatLostAtTip * in_flame);
    const float tearing = kTearingTowardsTip.At(Min(in_flame, 1));
    // Where the strongest noise could not light a cell, none is computed.
    const bool burning = body + (1 + kFineNoiseShare) * tearing > 0;
    const float sway = burning ? wind * kSwayColumnsAtTop * height * Turbulence(kSwaysInHeight * height, gust, 2) : 0;
    for (int column = 0; column < grid.columns; ++column) {
      const float noise = burning ? noise_at(static_cast<float>(column) + sway, height * tongues_in_height) : 0;
      const size_t cell = grid.CellAt(column, row);
      scene.Paint(cell, FireColor(colors, body + tearing * noise, scene.trails[cell]));
    }
  }
}

void Fire::PaintCoals(Scene& scene, float seconds) {
  constexpr float kGlowsPerSecond = 0.5F;
  constexpr float kGlowsPerCell = 0.08F;
  constexpr float kFlickersPerSecond = 1.9F;
  constexpr float kFlickersPerCell = 0.27F;
  constexpr FireResponse kHeatBySize = {0.06F, 0.58F};
  constexpr float kUnevenness = 0.45F;
  const Gradient colors = scene.Recolor(kFireGradient);
  const float slow = tongues_.Advance(kGlowsPerSecond * seconds);
  const float fast = flicker_.Advance(kFlickersPerSecond * seconds);
  for (int cell = 0; cell < scene.grid.rows; ++cell) {
    const auto along = static_cast<float>(cell);
    const float fine = SimplexNoise(kFlickersPerCell * along + kFineNoiseOffset, fast);
    const float noise = SimplexNoise(kGlowsPerCell * along, slow) + kFineNoiseShare * fine;
    scene.Paint(cell, FireColor(colors, kHeatBySize.At(size_) * (1 + kUnevenness * noise), scene.trails[cell]));
  }
}

}  // namespace tactus::fw
