#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "harness/experiment/contest/objective.h"

// Finding the few settings worth tuning among all of them, by sequential halving (Karnin, Koren and Somekh, 2013).
// Each is moved one step either way from the start; those that might gain most go on to more tracks.

namespace tactus {

inline constexpr const char* kSiftStage = "sift";

// Every setting that can have an effect in `baseline`, the likeliest to matter first.
SettingList SettingsToSift(const Setup& setup, const Configuration& baseline);

struct SiftingPlan {
  SettingList settings;  // from SettingsToSift; a small budget does not reach the last ones
  Configuration baseline;
  Objective objective;
  std::vector<size_t> tracks;
  size_t devices = 1;
  int plays = 0;
  bool repeats_sound = false;  // see Terms
};

// Those that the baseline has off their defaults, and the most promising of the rest. Never empty.
SettingList Sift(const SettingsTable& table, const SiftingPlan& plan,
                 const std::function<std::vector<Take>(std::span<const Trial>)>& measure);

}  // namespace tactus
