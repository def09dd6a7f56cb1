#include "harness/device/stock_recipe.h"

#include <algorithm>

#include "harness/device/blinky/blinky_dialect.h"
#include "harness/device/blinky/detector_settings.h"
#include "harness/device/blinky/known_builds.h"

namespace tactus {

StockRecipe StockRecipeFor(const Configuration& changes) {
  StockRecipe recipe{"v22", {}, {}};
  bool can_keep = !changes.empty() && !BlinkyDialect().WhyMustNotSave(changes);
  for (const auto& [name, value] : changes) {
    const BlinkySetting* listed = FindBlinkySetting(V22Settings(), name);
    const bool is_detector = std::ranges::count(V22DetectorSettings(), name, &SettingInfo::name) > 0;
    can_keep = can_keep && (listed != nullptr || is_detector);
    recipe.commands.push_back(V22SetCommand(name, value));
    if (is_detector || (listed != nullptr && listed->storage == SettingInfo::Storage::kNever)) {
      recipe.forgotten.push_back(name);
    }
  }
  recipe.commands.emplace_back("save");
  if (!can_keep) recipe.commands.clear();
  return recipe;
}

}  // namespace tactus
