#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "harness/experiment/contest/candidates.h"

namespace tactus {

// Of one setting, and cells of one grid.
inline size_t MostSweepValues(const Terms& terms) { return terms.trials_are_cheap ? 2048 : 256; }

// For each of `settings`, its canonical values in rising order, the baseline's among them.
// An item of `items` is a value or LOW:HIGH:STEP. "NAME=" before one keeps it and those after it for that setting.
// A setting without items gets the values that its table suggests. Throws InputError.
std::vector<std::vector<std::string>> ReadSweepValues(const SettingList& settings, std::span<const std::string> items,
                                                      const Configuration& baseline, size_t most_values);

}  // namespace tactus
