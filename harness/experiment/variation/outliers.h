#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/experiment/procedure.h"
#include "harness/score/statistics/estimate.h"

namespace tactus {

// How one device differs from its peers when all have the same settings and hear the same plays.
struct DeviceStanding {
  std::map<size_t, double> f1_by_track;
  size_t takes = 0;
  size_t invalid_takes = 0;
  // Each against the median of the other devices, track by track.
  Estimate f1_gap;
  Estimate level_gap_db;  // at the microphone, before its gain
  Estimate timing_gap_ms;
  std::optional<double> clock_drift_ppm;

  std::string cause;  // "level", "clock", "overruns", "link" or "unknown"; empty for a healthy device
  std::string detail;
};

// In the order of `devices`.
std::vector<DeviceStanding> AssessDevices(std::span<const DeviceInfo> devices, std::span<const Take> takes);

}  // namespace tactus
