#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <vector>

#include "harness/rig/rig.h"
#include "harness/simulation/room/placement.h"
#include "harness/simulation/virtual_device.h"

namespace tactus {

using SampleSink = std::function<void(std::span<const float>)>;

// A PlayRequest whose music is still to come.
struct VirtualPlay {
  std::function<void(const SampleSink&)> music;  // at 16 kHz, in blocks of any size
  double start_s = 0;                            // of its first sample, on the track's clock
  uint64_t seed = 0;
  std::vector<std::optional<Configuration>> settings;
  std::optional<std::string> capture_folder = {};
  std::vector<std::optional<ModelFile>> models = {};
};

// Simulated and emulated devices standing in a simulated room.
class VirtualFleet {
 public:
  // The ports are "sim:N" and "emu:IMAGE". Throws InputError for a wrong port, room or fault.
  explicit VirtualFleet(const RigOptions& options);

  const std::vector<DeviceInfo>& devices() const { return devices_; }
  bool is_emulated(size_t device) const { return !images_[device].empty(); }

  // Plays to a fresh boot of each device that has settings.
  // The result depends on nothing else, and several threads may call at once. Throws Interrupted after `stop`.
  std::vector<std::optional<RawTake>> Play(const VirtualPlay& play, const std::function<void(const LiveSample&)>& live,
                                           const std::stop_token& stop) const;

 private:
  void AddDevices(const std::string& port);
  std::unique_ptr<VirtualDevice> Boot(size_t device) const;

  RigOptions options_;
  RoomKind room_;
  std::vector<DeviceInfo> devices_;
  std::vector<std::string> images_;  // empty for the firmware built into this program
  std::vector<Placement> placements_;
};

}  // namespace tactus
