#include "firmware/light/looks.h"

#include <algorithm>
#include <new>
#include <type_traits>

#include "firmware/light/looks/aurora.h"
#include "firmware/light/looks/bounce.h"
#include "firmware/light/looks/checkers.h"
#include "firmware/light/looks/comet.h"
#include "firmware/light/looks/confetti.h"
#include "firmware/light/looks/fire.h"
#include "firmware/light/looks/fireflies.h"
#include "firmware/light/looks/fountain.h"
#include "firmware/light/looks/lava.h"
#include "firmware/light/looks/lightning.h"
#include "firmware/light/looks/meter.h"
#include "firmware/light/looks/rings.h"
#include "firmware/light/looks/spectrum.h"
#include "firmware/light/looks/spiral.h"
#include "firmware/light/looks/steps.h"
#include "firmware/light/looks/tempo_display.h"
#include "firmware/light/looks/tide.h"
#include "firmware/light/looks/water.h"
#include "firmware/light/looks/wipe.h"

namespace tactus::fw {
namespace {

template <typename Type>
constexpr Look Row(std::string_view name, Mood mood, std::string_view palette, LookCost cost, std::string_view help) {
  static_assert(sizeof(Type) <= LookSlot::kBytes);
  static_assert(alignof(Type) <= 8 && std::is_trivially_destructible_v<Type>);
  const auto construct = [](void* storage) { new (storage) Type(); };
  const auto draw = [](void* storage, Scene& scene, const Settings& settings, float seconds) {
    std::launder(static_cast<Type*>(storage))->Draw(scene, settings, seconds);
  };
  return {name, mood, palette, cost, help, construct, draw};
}

using enum Mood;

constexpr std::array kLooks = {
    Row<Fire>("fire", kSteady, "", {4000, 760}, "Flames that leap on the beat, and throw sparks"),
    Row<Water>("water", kSteady, "", {6000, 750}, "Rain on deep water; each beat is a ring of light"),
    Row<Lightning>("lightning", kByHand, "", {4000, 720}, "Storm clouds; each beat is a bolt"),
    Row<Meter>("audio", kReading, "", {2000, 490}, "A level meter, with a bead that lands on the beat"),
    Row<TempoDisplay>("tempo", kReading, "", {12000, 500}, "The evidence for each tempo, from slow to fast"),
    Row<SpectrumBars>("spectrum", kWild, "rainbow", {2000, 355}, "A bar for each band, from the bass to the treble"),
    Row<Comet>("comet", kSteady, "glacier", {2000, 365}, "A comet that crosses the piece in a bar"),
    Row<Steps>("steps", kWild, "sunset", {2000, 305}, "A block for each beat of the bar, lit in turn"),
    Row<Rings>("rings", kWild, "neon", {2000, 325}, "A ring from the middle on each beat"),
    Row<Spiral>("spiral", kSteady, "orchid", {2000, 345}, "Arms that turn with the bar, pushed by each beat"),
    Row<Confetti>("confetti", kWild, "rainbow", {2000, 315},
                  "A handful of colours on each beat, and a shower on the first"),
    Row<Checkers>("checkers", kWild, "citrus", {2000, 295}, "Tiles that trade places on each beat"),
    Row<Bounce>("bounce", kSteady, "lagoon", {2000, 395}, "Three balls, which land every beat, half bar and bar"),
    Row<Wipe>("wipe", kSteady, "flamingo", {2000, 335}, "A new colour floods the piece in each bar"),
    Row<Fountain>("fountain", kSteady, "gold", {2000, 335}, "The last bar of sound, flowing away from its source"),
    Row<Aurora>("aurora", kSoft, "forest", {2000, 490}, "Slow curtains of light"),
    Row<Lava>("lava", kSoft, "ember", {2000, 385}, "Blobs that drift, meet and part"),
    Row<Tide>("tide", kSoft, "ocean", {2000, 390}, "A swell that comes in with each bar"),
    Row<Fireflies>("fireflies", kSoft, "gold", {2000, 320}, "Single lights that wake and fade"),
};

constexpr bool LooksMatchTheSetting() {
  std::string_view choices = kSettingTable[SettingName("generator").index].choices;
  for (const Look& look : kLooks) {
    if (TakeUntil(choices, ',') != look.name) return false;
  }
  return choices == "show";
}
static_assert(LooksMatchTheSetting(), "name the looks in the `generator` setting as they are listed here, then `show`");

constexpr bool HasKnownPalette(const Look& look) {
  return look.palette.empty() || std::ranges::count(kPalettes, look.palette, &NamedPalette::name) == 1;
}
static_assert(std::ranges::all_of(kLooks, HasKnownPalette), "a look names a palette that is not in palette.h");
static_assert(kLooks.size() <= 32, "the show keeps a bit for each look");

}  // namespace

std::span<const Look> Looks() { return kLooks; }

void LookSlot::Draw(const Look& look, Scene& scene, const Settings& settings, float seconds) {
  if (look_ != &look) {
    look_ = &look;
    look.construct(storage_.data());
    scene.particles.Clear();
    scene.trails.Dim(0);
  }
  look.draw(storage_.data(), scene, settings, seconds);
  scene.particles.RemoveExpired();
}

}  // namespace tactus::fw
