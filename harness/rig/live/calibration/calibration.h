#pragma once

#include <optional>
#include <string>

#include "harness/base/json_fwd.h"
#include "harness/rig/rig.h"

namespace tactus {

// How one device hears one speaker. Levels are in dB from full scale, as at unity gain.
struct Calibration {
  double delay_ms = 0;  // from the sound card's position to the device's microphone
  double delay_uncertainty_ms = 0;
  double device_wait_ms = 0;  // from there until the device reported the level: its own lateness, so not in the delay
  double click_dbfs = 0;
  double noise_dbfs = 0;
  bool noise_is_upper_bound = false;  // the room was quieter than the device can report
  double clock_drift_ppm = 0;         // rough, from a few seconds
  double clock_uncertainty_ms = 0;    // of an event's time, as a take states it
  double line_uncertainty_ms = 0;     // the part of that which comes from how the device reports its events

  // What it holds for.
  std::string audio_device;
  double volume = 0;
  std::string build;
  double measured_at_s = 0;  // CalendarSeconds
};

void to_json(Json& json, const Calibration& calibration);

// A raw level, with full scale at 1 and taken at this hardware gain, on the scale of a Calibration.
double DbfsAtUnityGain(double raw_level, double gain);

// Whether it was made within 12 hours, for this speaker, volume and firmware, and since the device last started,
// where that is known: a device that was unplugged may have been moved.
bool IsFresh(const Calibration& calibration, const RigOptions& options, const DeviceInfo& device, double now_s,
             std::optional<double> uptime_s);

void StoreCalibration(RigMemory& memory, const std::string& device_id, const std::optional<Calibration>& calibration);
std::optional<Calibration> RecallCalibration(RigMemory& memory, const std::string& device_id);

}  // namespace tactus
