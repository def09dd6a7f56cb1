#include "harness/rig/live/calibration/calibrate.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "harness/base/errors.h"
#include "harness/base/host_clock.h"
#include "harness/rig/live/calibration/clicks.h"

namespace tactus {
namespace {

// A speaker in standby wakes at the first clicks, so deafness is believed the second time.
constexpr int kTriesWhenUnheard = 2;
constexpr int kMostCalibrationTries = 4;
// High, because some devices report their level in hundredths. Clipping does not move a click's onset.
constexpr int kClickGain = 70;

CalibrationOutcome JudgeClicks(Equipment& equipment, size_t device, const LiveTake& take,
                               std::span<const double> times_s) {
  if (take.fault) return {device, std::nullopt, take.fault.message, false};
  std::vector<LevelSample> levels = take.collector->levels();
  for (LevelSample& sample : levels) {
    sample = {take.clock.map(sample.start_s), take.clock.map(sample.end_s), sample.level};
  }
  const HeardClicks clicks = FindClicks(levels, times_s);
  // A lost line costs one click at most, so a fault in the stream matters only when clicks are missing.
  if (clicks.count * 4 < times_s.size() * 3) {
    if (const Fault fault = take.collector->FirstFault()) return {device, std::nullopt, fault.message, false};
    return {device, std::nullopt,
            fmt::format("it cannot hear the speaker ({} of {} clicks stood out)", clicks.count, times_s.size()), true};
  }
  const double gain = take.collector->latest().value_or(Hearing{}).gain;
  const DeviceInfo& info = equipment.devices()[device].info();
  const double least_level = info.capabilities.level_step / 2;  // anything quieter reads as zero
  const double line_uncertainty_s = take.collector->TimingUncertaintySeconds();
  const LevelLag lag = take.collector->LagOfLevels();
  const Calibration calibration{.delay_ms = (clicks.delay_s - lag.seconds) * 1000,
                                .delay_uncertainty_ms = (clicks.uncertainty_s + lag.uncertainty_s) * 1000,
                                .device_wait_ms = lag.seconds * 1000,
                                .click_dbfs = DbfsAtUnityGain(clicks.click_level, gain),
                                .noise_dbfs = DbfsAtUnityGain(std::max(clicks.noise_level, least_level), gain),
                                .noise_is_upper_bound = clicks.noise_level < least_level,
                                .clock_drift_ppm = take.drift_ppm,
                                .clock_uncertainty_ms = std::hypot(take.clock.uncertainty_s, line_uncertainty_s) * 1000,
                                .line_uncertainty_ms = line_uncertainty_s * 1000,
                                .audio_device = equipment.options().audio_device,
                                .volume = equipment.options().volume,
                                .build = info.build,
                                .measured_at_s = CalendarSeconds()};
  return {device, calibration, "", false};
}

void PlayClicks(Equipment& equipment, std::span<CalibrationOutcome* const> outcomes, const std::stop_token& stop) {
  // A device that gives one coarse level a frame needs more clicks.
  const bool any_coarse = std::ranges::any_of(outcomes, [&](const CalibrationOutcome* outcome) {
    return equipment.devices()[outcome->device].info().capabilities.level_step > 0;
  });
  const std::vector<double> times_s = ClickTimes(any_coarse ? 3 : 1);
  LivePlay live_play;
  live_play.audio = std::make_shared<SoundStream>(RenderClicks(times_s, equipment.ReadySpeaker(stop)));
  live_play.stream = StreamKind::kLevels;
  live_play.gain = kClickGain;
  for (const CalibrationOutcome* outcome : outcomes) {
    live_play.trials.push_back({outcome->device, std::nullopt, kMostClickDelaySeconds});
  }
  const std::vector<LiveTake> takes = equipment.PlayLive(live_play, stop);
  equipment.RecoverDevices(stop);
  if (stop.stop_requested()) throw Interrupted();
  for (size_t trial = 0; trial < takes.size(); ++trial) {
    *outcomes[trial] = JudgeClicks(equipment, outcomes[trial]->device, takes[trial], times_s);
  }
}

}  // namespace

std::vector<CalibrationOutcome> Calibrate(Equipment& equipment, RigMemory& memory, std::span<const size_t> devices,
                                          const std::stop_token& stop) {
  std::vector<CalibrationOutcome> outcomes;
  for (const size_t device : devices) outcomes.push_back({device, std::nullopt, equipment.loss(device), false});
  for (int tries = 0; tries < kMostCalibrationTries; ++tries) {
    std::vector<CalibrationOutcome*> open;
    for (CalibrationOutcome& outcome : outcomes) {
      const bool settled = outcome.calibration || (outcome.deaf && tries >= kTriesWhenUnheard);
      if (!settled && equipment.loss(outcome.device).empty()) open.push_back(&outcome);
    }
    if (!open.empty()) PlayClicks(equipment, open, stop);
  }
  for (const CalibrationOutcome& outcome : outcomes) {
    StoreCalibration(memory, equipment.devices()[outcome.device].info().id, outcome.calibration);
  }
  return outcomes;
}

std::string DeafnessRemedy(const RigOptions& options) {
  return fmt::format(
      "Check that the speakers on '{}' are on and not muted (alsamixer), raise the volume, or move the device closer.",
      options.audio_device);
}

}  // namespace tactus
