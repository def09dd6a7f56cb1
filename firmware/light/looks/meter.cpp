#include "firmware/light/looks/meter.h"

#include "firmware/light/easing.h"

namespace tactus::fw {
namespace {

constexpr Gradient kMeterGradient = {
    {{{0, 0.62F, 0.42F}, {0.1F, 0.8F, 0.2F}, {0.55F, 0.85F, 0}, {1, 0.78F, 0}, {1, 0.42F, 0}, {1, 0.08F, 0.14F}}}};
constexpr Color kPhaseBeadColor = {0.2F, 0.45F, 1};
constexpr Color kOnsetTipColor = {1, 1, 1};
constexpr float kUnlitMeterShare = 0.14F;

}  // namespace

void Meter::Draw(Scene& scene, const Settings& settings, float seconds) {
  const Grid& grid = scene.grid;
  const Groove& groove = scene.groove;
  const float target = Lerp(scene.music.energy, 0.45F * scene.music.energy + 0.5F * groove.flash(), groove.lock());
  Approach(level_, target, seconds, target > level_ ? 0.015F : settings.Number("meterfall"));
  Approach(onset_, 0, seconds, 0.08F);
  onset_ = Max(onset_, scene.music.transient * Ramp(level_, 0.05F, 0.2F));
  peak_age_seconds_ += seconds;
  if (level_ >= peak_ - Square(peak_age_seconds_)) {
    peak_ = level_;
    peak_age_seconds_ = 0;
  }

  const Gradient colors = scene.Recolor(kMeterGradient);
  const float cell_height = (grid.is_string ? 2 : 1) / grid.height();
  const float bead = 0.5F * cell_height + 3.6F * scene.music.phase * (1 - scene.music.phase);
  const float bead_shown = groove.lock() * Ramp(groove.loudness(), 0.02F, 0.15F);
  for (int row = 0; row < grid.rows; ++row) {
    const float along = (static_cast<float>(row) + 0.5F) * cell_height;
    const float height = grid.is_string ? Abs(along - 1) : along;
    const float on_bead = bead_shown * Bump((height - bead) / (cell_height + 0.025F));
    for (int column = 0; column < grid.columns; ++column) {
      // A wide grid shows an arch.
      const float off_centre =
          (static_cast<float>(column) + 0.5F - grid.width() / 2) / Max(grid.width(), grid.height());
      const float arched = height / (1 - 2.4F * Square(off_centre));
      const float bead_here = on_bead * Bump(Max(0, Abs(off_centre) - 0.1F) * 12);
      scene.Paint(grid.CellAt(column, row), Blend(ColorAt(colors, arched, cell_height), kPhaseBeadColor, bead_here));
    }
  }
}

Color Meter::ColorAt(const Gradient& colors, float height, float cell_height) const {
  const float peak = peak_ - Square(peak_age_seconds_);
  const float filled = Ramp(height, level_ + 0.5F * cell_height, level_ - 0.5F * cell_height);
  const float on_peak = Ramp(peak, 0.03F, 0.1F) * Bump((height - peak) / (1.2F * cell_height));
  const float on_tip = onset_ * Bump((height - level_) / (cell_height + 0.05F));
  const float unlit = kUnlitMeterShare * Ramp(height, 1.15F, 1);
  return Blend(colors.At(height) * Max(unlit, Max(filled, on_peak)), kOnsetTipColor, 0.8F * on_tip);
}

}  // namespace tactus::fw
