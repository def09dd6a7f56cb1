#include "harness/rig/live/calibration/calibration.h"

#include <algorithm>
#include <cmath>

#include "firmware/audio/gain_control.h"
#include "harness/base/json.h"

namespace tactus {
namespace {

constexpr const char* kCalibrationTopic = "calibration";

}  // namespace

void to_json(Json& json, const Calibration& calibration) {
  json = Json::object();
  json["delay_ms"] = calibration.delay_ms;
  json["delay_uncertainty_ms"] = calibration.delay_uncertainty_ms;
  json["device_wait_ms"] = calibration.device_wait_ms;
  json["click_dbfs"] = calibration.click_dbfs;
  json["noise_dbfs"] = calibration.noise_dbfs;
  json["noise_is_upper_bound"] = calibration.noise_is_upper_bound;
  json["clock_drift_ppm"] = calibration.clock_drift_ppm;
  json["clock_uncertainty_ms"] = calibration.clock_uncertainty_ms;
  json["line_uncertainty_ms"] = calibration.line_uncertainty_ms;
  json["audio_device"] = calibration.audio_device;
  json["volume"] = calibration.volume;
  json["build"] = calibration.build;
  json["measured_at_s"] = calibration.measured_at_s;
}

double DbfsAtUnityGain(double raw_level, double gain) {
  constexpr double kOneBit = 1.0 / 32768;
  return 20 * std::log10(std::max(raw_level, kOneBit)) - (gain - fw::kUnityMicGain) / 2;
}

bool IsFresh(const Calibration& calibration, const RigOptions& options, const DeviceInfo& device, double now_s,
             std::optional<double> uptime_s) {
  constexpr double kFreshSeconds = 12 * 3600;
  const double age_s = now_s - calibration.measured_at_s;
  return age_s >= 0 && age_s < std::min(kFreshSeconds, uptime_s.value_or(kFreshSeconds)) &&
         calibration.audio_device == options.audio_device && calibration.volume == options.volume &&
         calibration.build == device.build;
}

void StoreCalibration(RigMemory& memory, const std::string& device_id, const std::optional<Calibration>& calibration) {
  if (calibration) {
    memory.Remember(kCalibrationTopic, device_id, DumpJson(*calibration));
  } else {
    memory.Forget(kCalibrationTopic, device_id);
  }
}

std::optional<Calibration> RecallCalibration(RigMemory& memory, const std::string& device_id) {
  const std::optional<std::string> text = memory.Recall(kCalibrationTopic, device_id);
  if (!text) return std::nullopt;
  const Json json = ParseJson(*text, "the calibration of " + device_id);
  Calibration calibration;
  json.at("delay_ms").get_to(calibration.delay_ms);
  json.at("delay_uncertainty_ms").get_to(calibration.delay_uncertainty_ms);
  json.at("click_dbfs").get_to(calibration.click_dbfs);
  json.at("noise_dbfs").get_to(calibration.noise_dbfs);
  json.at("clock_drift_ppm").get_to(calibration.clock_drift_ppm);
  json.at("clock_uncertainty_ms").get_to(calibration.clock_uncertainty_ms);
  json.at("audio_device").get_to(calibration.audio_device);
  json.at("volume").get_to(calibration.volume);
  json.at("build").get_to(calibration.build);
  json.at("measured_at_s").get_to(calibration.measured_at_s);
  // Release 1.0.0 stored neither.
  calibration.noise_is_upper_bound = json.value("noise_is_upper_bound", false);
  calibration.line_uncertainty_ms = json.value("line_uncertainty_ms", 0.0);
  // Without this key, the wait of a device that reports once a pass was counted into the delay.
  if (calibration.line_uncertainty_ms > 0 && !json.contains("device_wait_ms")) return std::nullopt;
  calibration.device_wait_ms = json.value("device_wait_ms", 0.0);
  return calibration;
}

}  // namespace tactus
