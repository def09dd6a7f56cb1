#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include <memory>
#include "harness/experiment/contest/follow_up.h"

namespace tactus {

// Holds the values of each setting against the baseline's.
std::unique_ptr<Procedure> MakeSweep(const Setup& setup);

// One setting's values, or a grid of several settings' values with the last setting changing fastest.
struct Sweep {
  SettingList settings;
  std::vector<size_t> levels;        // values of each setting
  std::vector<Configuration> cells;  // by candidate: the swept settings alone, defaults included
  Contest contest;
  std::optional<std::string> why_inert;

  bool is_grid() const { return settings.size() > 1; }
};

// Judge's standings, with no winner for a setting that cannot have had an effect.
Standings JudgeSweep(const Sweep& sweep, const Tally& tally);

struct SweepOutcome {
  SweepResult result;
  Verdict verdict;
};

SweepOutcome ReportSweep(const Setup& setup, const Sweep& sweep, const Tally& tally, const Standings& standings);

}  // namespace tactus
