#pragma once

#include <string>
#include <vector>

#include "harness/experiment/contest/candidates.h"
#include "harness/score/statistics/response_surface.h"

namespace tactus {

// The values that `tune` may give its settings. A number gets about twenty round values over its whole range, closest
// together where its table suggests sweeping.
class SearchSpace {
 public:
  // Settings that are not tuned keep their values from `baseline`. Best leaves a default only for a gain of
  // `least_errors` standard errors.
  SearchSpace(const SettingsTable& table, SettingList settings, Configuration baseline, double least_errors);

  const SettingList& settings() const { return settings_; }
  const Configuration& baseline() const { return baseline_; }
  std::vector<Factor> Factors() const;

  Configuration ConfigurationAt(const Levels& levels) const;
  // For the baseline, the defaults, or a configuration that came from ConfigurationAt.
  Levels LevelsOf(const Configuration& configuration) const;

  // The surface's peak, with each setting back at its default unless the scores speak for leaving it.
  Configuration Best(const ResponseSurface& surface) const;

 private:
  const SettingsTable& table_;
  SettingList settings_;
  Configuration baseline_;
  double least_errors_;
  std::vector<std::vector<std::string>> values_;  // by setting, rising
};

}  // namespace tactus
