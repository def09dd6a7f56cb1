#pragma once

#include <string>
#include <vector>

#include "harness/device/setting_info.h"

namespace tactus {

// How someone gives a promotion's changes, by hand, to a board that still runs the firmware that it came with.
struct StockRecipe {
  std::string firmware;                // its name
  std::vector<std::string> commands;   // none if that firmware lacks one of the settings, or could not keep them
  std::vector<std::string> forgotten;  // the settings that it loses at every boot
};

StockRecipe StockRecipeFor(const Configuration& changes);

}  // namespace tactus
