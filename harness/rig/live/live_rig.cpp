#include "harness/rig/live/live_rig.h"

#include <algorithm>
#include <cmath>

#include "harness/base/errors.h"
#include "harness/base/parallel.h"
#include "harness/library/listening.h"
#include "harness/rig/live/calibration/calibration_keeper.h"
#include "harness/rig/live/track_loader.h"
#include "harness/rig/replay/exact_check.h"

namespace tactus {
namespace {

// Silence and sparse clicks say nothing about whether a device can hear.
bool IsPlainlyAudible(const SoundStream& audio) {
  constexpr double kLeastMeanLevel = 0.01;
  return audio.MeanLevel() > kLeastMeanLevel;
}

RawTake FaultyTake(Fault fault) {
  RawTake raw_take;
  raw_take.fault = std::move(fault);
  return raw_take;
}

LinearMap DeviceToTrack(const LiveTake& take, const std::optional<Calibration>& calibration, const Window& window) {
  return take.clock.map.Then({window.start_s - (calibration ? calibration->delay_ms / 1000 : 0), 1});
}

RawTake ToRawTake(const LiveTake& take, const std::optional<Calibration>& calibrated, const Window& window) {
  if (take.fault) return FaultyTake(take.fault);
  RawTake raw_take = take.collector->Finish(DeviceToTrack(take, calibrated, window), window);
  const double uncertainty_s = std::hypot(take.clock.uncertainty_s, take.collector->TimingUncertaintySeconds());
  raw_take.conditions["clock_drift_ppm"] = take.drift_ppm;
  raw_take.conditions["clock_uncertainty_ms"] = uncertainty_s * 1000;
  if (!calibrated) return raw_take;
  const Calibration& calibration = *calibrated;
  raw_take.conditions["delay_ms"] = calibration.delay_ms;
  raw_take.conditions["delay_uncertainty_ms"] = calibration.delay_uncertainty_ms;
  if (calibration.device_wait_ms > 0) raw_take.conditions["device_wait_ms"] = calibration.device_wait_ms;
  raw_take.conditions["click_dbfs"] = calibration.click_dbfs;
  raw_take.conditions["noise_dbfs"] = calibration.noise_dbfs;
  if (calibration.noise_is_upper_bound) raw_take.conditions["noise_is_upper_bound"] = 1;
  return raw_take;
}

class LiveRig final : public Rig {
 public:
  LiveRig(const RigOptions& options, RigMemory& memory)
      : equipment_(options, memory, ConnectAll(ResolvePorts(options.ports), {})), calibrations_(equipment_, memory) {
    for (const LiveDevice& device : equipment_.devices()) {
      devices_.push_back(device.info());
      found_models_.push_back(device.original().model_file);
    }
  }

  const std::vector<DeviceInfo>& devices() const override { return devices_; }
  std::optional<ModelFile> FoundModel(size_t device) const override { return found_models_.at(device); }

  double EstimatePlaySeconds(double music_s) const override {
    const auto must_settle = [](const DeviceInfo& device) { return !device.capabilities.resets_tracker; };
    return music_s + (std::ranges::any_of(devices_, must_settle) ? kSettleSeconds + 1.5 : 0.8);
  }

  void Play(std::span<const PlayRequest> requests, const PlayObserver& observer, const std::stop_token& stop) override {
    for (size_t index = 0; index < requests.size(); ++index) {
      if (stop.stop_requested()) throw Interrupted();
      const Track& track = *requests[index].track;
      if (IsListening(track)) {
        const LivePlay listening{
            nullptr,       StreamKind::kCapture,     equipment_.options().gain, TrialsOf(requests[index]),
            observer.live, track.window.duration_s()};
        observer.finished(index, Record(requests[index], listening, stop));
        continue;
      }
      loader_.Prepare(track, equipment_.ReadySpeaker(stop));
      calibrations_.Refresh(stop);
      const int sample_rate_hz = equipment_.ReadySpeaker(stop);
      LivePlay live_play{loader_.Get(track, sample_rate_hz, stop), StreamKind::kEvents, equipment_.options().gain,
                         TrialsOf(requests[index]), observer.live};
      if (requests[index].capture_folder) live_play.stream = StreamKind::kCapture;
      if (index + 1 < requests.size()) loader_.Prepare(*requests[index + 1].track, sample_rate_hz);
      observer.finished(index, Record(requests[index], live_play, stop));
    }
  }

 private:
  // Without a speaker there is nothing to calibrate.
  std::optional<Calibration> CalibrationFor(const PlayRequest& request, size_t device) const {
    return IsListening(*request.track) ? std::nullopt : std::optional(calibrations_.at(device));
  }

  std::vector<LiveTrial> TrialsOf(const PlayRequest& request) const {
    std::vector<LiveTrial> trials;
    for (size_t device = 0; device < devices_.size(); ++device) {
      if (!request.settings[device] || !equipment_.loss(device).empty()) continue;
      trials.push_back({device, WithDefaults(devices_[device].settings, *request.settings[device]),
                        CalibrationFor(request, device).value_or(Calibration()).delay_ms / 1000});
      trials.back().model = request.ModelOf(device);
      if (request.capture_folder) trials.back().recorder = std::make_shared<SampleRecorder>(*request.capture_folder);
    }
    return trials;
  }

  std::vector<std::optional<RawTake>> Record(const PlayRequest& request, const LivePlay& live_play,
                                             const std::stop_token& stop) {
    const std::vector<LiveTake> takes = equipment_.PlayLive(live_play, stop);
    const bool cut_short =
        std::ranges::any_of(takes, [](const LiveTake& take) { return static_cast<bool>(take.fault); });
    if (stop.stop_requested() && cut_short) throw Interrupted();
    std::vector<std::optional<RawTake>> raw_takes(devices_.size());
    std::vector<CalibrationKeeper::HeardLevel> levels;
    for (size_t trial = 0; trial < takes.size(); ++trial) {
      const size_t device = live_play.trials[trial].device;
      raw_takes[device] = ToRawTake(takes[trial], CalibrationFor(request, device), request.track->window);
      const std::map<std::string, double>& conditions = raw_takes[device]->conditions;
      if (raw_takes[device]->fault || !conditions.contains("raw_level")) continue;
      levels.push_back({device, DbfsAtUnityGain(conditions.at("raw_level"), conditions.at("mic_gain"))});
    }
    ParallelFor(request.capture_folder ? takes.size() : 0, [&](size_t index) {
      const LiveTrial& trial = live_play.trials[index];
      const Window& window = request.track->window;
      const LinearMap to_track = DeviceToTrack(takes[index], CalibrationFor(request, trial.device), window);
      AttachCheckedSound(*raw_takes[trial.device], *trial.recorder, to_track, window, devices_[trial.device],
                         *trial.settings, trial.model);
    });
    equipment_.RecoverDevices(stop);
    std::erase_if(levels, [&](const auto& level) { return !equipment_.loss(level.device).empty(); });
    if (!levels.empty() && live_play.audio && IsPlainlyAudible(*live_play.audio))
      calibrations_.CheckHearing(levels, stop);
    MarkLosses(request, raw_takes);
    return raw_takes;
  }

  void MarkLosses(const PlayRequest& request, std::vector<std::optional<RawTake>>& raw_takes) const {
    for (size_t device = 0; device < devices_.size(); ++device) {
      if (!request.settings[device] || equipment_.loss(device).empty()) continue;
      const bool has_cause = raw_takes[device] && raw_takes[device]->fault;
      if (!has_cause)
        raw_takes[device] = FaultyTake({FaultKind::kLink, "the device is out of use: " + equipment_.loss(device)});
      raw_takes[device]->device_lost = true;
    }
  }

  Equipment equipment_;
  CalibrationKeeper calibrations_;
  std::vector<DeviceInfo> devices_;
  std::vector<std::optional<ModelFile>> found_models_;
  TrackLoader loader_;
};

}  // namespace

std::unique_ptr<Rig> OpenLiveRig(const RigOptions& options, RigMemory& memory) {
  return std::make_unique<LiveRig>(options, memory);
}

}  // namespace tactus
