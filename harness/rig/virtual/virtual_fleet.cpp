#include "harness/rig/virtual/virtual_fleet.h"

#include <fmt/core.h>

#include <algorithm>
#include <list>

#include "harness/base/errors.h"
#include "harness/device/device_client.h"
#include "harness/device/link/virtual_port.h"
#include "harness/device/tactus/event_collector.h"
#include "harness/rig/replay/exact_check.h"
#include "harness/simulation/chip/emulated_device.h"
#include "harness/simulation/room/placed_microphone.h"
#include "harness/simulation/virtual_link.h"

namespace tactus {
namespace {

// One device during one play.
class VirtualListener {
 public:
  VirtualListener(size_t index, std::unique_ptr<VirtualDevice> device, const Placement& placement,
                  const VirtualPlay& play)
      : index_(index),
        link_(std::move(device)),
        placement_(placement),
        microphone_(placement, SubSeed(play.seed, index)),
        to_track_{play.start_s - placement.delay_s, placement.true_seconds_per_device_second()} {
    if (play.capture_folder) recorder_.emplace(*play.capture_folder);
  }

  size_t index() const { return index_; }
  const std::optional<Hearing>& latest() const { return collector_.latest(); }
  double heard_until_s() const {
    return to_track_(static_cast<double>(frames_heard_ * fw::kFrameSamples) / fw::kSampleRateHz);
  }

  void Prepare(const DeviceInfo& info, const Configuration& changes, const std::optional<ModelFile>& model,
               std::optional<int> gain) {
    DeviceClient client(link_, info);
    model_ = model;
    if (model) client.UseModel(*model);
    client.Apply(WithDefaults(info.settings, changes));
    client.LockGain(gain);
    client.ResetTracker();
    client.StartStream(recorder_ ? StreamKind::kCapture : StreamKind::kEvents);
  }

  void Hear(const RoomSound& sound) {
    constexpr size_t kLinesBetweenLosses = 10;
    microphone_.Receive(sound);
    for (SoundFrame frame; microphone_.TakeFrame(frame); ++frames_heard_) {
      link_.device().Hear(frame);
      while (const std::optional<std::string> line = link_.Receive({})) {
        if (placement_.loses_lines && ++lines_sent_ % kLinesBetweenLosses == 0) continue;
        if (!recorder_ || !recorder_->AddLine(*line)) collector_.AddLine(*line);
      }
    }
  }

  RawTake Finish(Window window, const DeviceInfo& info, const Configuration& changes) {
    if (placement_.unplugs) return {{}, {FaultKind::kLink, "the device was unplugged"}, true, {}};
    RawTake raw_take = collector_.Finish(to_track_, window);
    raw_take.conditions["delay_ms"] = placement_.delay_s * 1000;
    raw_take.conditions["clock_drift_ppm"] = placement_.clock_error_ppm;
    raw_take.conditions["clock_uncertainty_ms"] = 0;
    if (recorder_) AttachCheckedSound(raw_take, *recorder_, to_track_, window, info, changes, model_);
    return raw_take;
  }

 private:
  size_t index_;
  VirtualLink link_;
  const Placement& placement_;
  PlacedMicrophone microphone_;
  LinearMap to_track_;  // a simulation knows its delay and clock error, which a real rig has to measure
  EventCollector collector_;
  std::optional<SampleRecorder> recorder_;
  std::optional<ModelFile> model_;
  size_t frames_heard_ = 0;
  size_t lines_sent_ = 0;
};

}  // namespace

VirtualFleet::VirtualFleet(const RigOptions& options)
    : options_(options), room_(FindRoom(options.room, options.noise, options.noise_level_db)) {
  for (const std::string& port : options.ports) AddDevices(port);
  placements_ = PlaceDevices(room_, options.seed, devices_.size(), options.sim_faults);
}

void VirtualFleet::AddDevices(const std::string& port) {
  const auto [count, image] = ParseVirtualPort(port);
  const size_t first = devices_.size();
  if (first + count > kMostVirtualDevices)
    throw InputError(fmt::format("--ports names more than {} devices", kMostVirtualDevices));
  devices_.resize(first + count);
  images_.resize(first + count, image);
  const auto id_of = [&](size_t device) { return fmt::format("{}-{}", port.substr(0, 3), device); };
  devices_[first].id = id_of(first);
  VirtualLink link(Boot(first));
  DeviceInfo info = DeviceClient(link).info();
  info.port = port;
  info.simulated = true;  // an emulated image believes that it is on a real board
  for (size_t device = first; device < devices_.size(); ++device) {
    info.id = id_of(device);
    devices_[device] = info;
  }
}

std::unique_ptr<VirtualDevice> VirtualFleet::Boot(size_t device) const {
  const std::string& id = devices_[device].id;
  return is_emulated(device) ? BootEmulatedDevice(images_[device], id) : BootHostDevice(id);
}

std::vector<std::optional<RawTake>> VirtualFleet::Play(const VirtualPlay& play,
                                                       const std::function<void(const LiveSample&)>& live,
                                                       const std::stop_token& stop) const {
  std::list<VirtualListener> listeners;
  for (size_t device = 0; device < devices_.size(); ++device) {
    if (!play.settings.at(device)) continue;
    listeners.emplace_back(device, Boot(device), placements_[device], play)
        .Prepare(devices_[device], *play.settings[device],
                 device < play.models.size() ? play.models[device] : std::nullopt, options_.gain);
  }

  Room room(room_, SubSeed(play.seed, "room"));
  std::vector<float> frame;
  const auto play_frame = [&] {
    if (stop.stop_requested()) throw Interrupted();
    const RoomSound& sound = room.Play(frame, static_cast<float>(options_.volume));
    for (VirtualListener& listener : listeners) listener.Hear(sound);
    frame.clear();
  };
  size_t samples = 0;
  play.music([&](std::span<const float> block) {
    samples += block.size();
    while (!block.empty()) {
      const auto part = block.first(std::min(block.size(), fw::kFrameSamples - frame.size()));
      frame.insert(frame.end(), part.begin(), part.end());
      block = block.subspan(part.size());
      if (frame.size() == fw::kFrameSamples) play_frame();
    }
  });
  const Window window{play.start_s, play.start_s + static_cast<double>(samples) / fw::kSampleRateHz};
  for (const VirtualListener& listener : listeners) {
    while (listener.heard_until_s() < window.end_s) play_frame();
  }

  std::vector<std::optional<RawTake>> raw_takes(devices_.size());
  for (VirtualListener& listener : listeners) {
    const size_t device = listener.index();
    raw_takes[device] = listener.Finish(window, devices_[device], *play.settings[device]);
    // Virtual time outruns any display, so one sample a play is plenty.
    if (const std::optional<Hearing>& now = listener.latest(); now && live) {
      live({devices_[device].id, now->level, now->bpm, now->phase, now->confidence});
    }
  }
  return raw_takes;
}

}  // namespace tactus
