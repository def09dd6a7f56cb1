#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <vector>

#include "harness/device/device_info.h"
#include "harness/device/raw_take.h"
#include "harness/device/rig_memory.h"
#include "harness/labels/track.h"
#include "harness/model/model_file.h"

namespace tactus {

// One playback of one track, heard by every device at once.
struct PlayRequest {
  const Track* track = nullptr;
  uint64_t seed = 0;
  // By device: its changes from the defaults, or nothing when it sits this play out.
  std::vector<std::optional<Configuration>> settings;
  // Asks for each take's sound too, checked by a replay. It waits in this folder until it is stored.
  std::optional<std::string> capture_folder = {};
  // By device: the model to listen with. Where there is none, or the list has ended, that is its firmware's own.
  std::vector<std::optional<ModelFile>> models = {};

  std::optional<ModelFile> ModelOf(size_t device) const {
    return device < models.size() ? models[device] : std::nullopt;
  }
  // By device: the id of the image that it is to run, or empty for its own firmware. Only a FlashingRig acts on it.
  std::vector<std::string> images = {};
};

struct PlayObserver {
  // Once for each request, in their order, one call at a time. `recordings` is by device, like the settings.
  std::function<void(size_t request, std::vector<std::optional<RawTake>> raw_takes)> finished;
  // Optional, from any thread.
  std::function<void(const LiveSample&)> live;
};

// Speakers, devices and clocks. Its destructor leaves every device as it was found.
class Rig {
 public:
  virtual ~Rig() = default;

  virtual const std::vector<DeviceInfo>& devices() const = 0;
  // The model that it was found listening with, unless that is its firmware's own.
  virtual std::optional<ModelFile> FoundModel(size_t /*device*/) const { return std::nullopt; }
  // How long a play of this much music takes, roughly.
  virtual double EstimatePlaySeconds(double music_s) const = 0;
  // Throws Interrupted when `stop` is requested; the play under way is dropped.
  virtual void Play(std::span<const PlayRequest> requests, const PlayObserver& observer,
                    const std::stop_token& stop) = 0;
};

struct RigOptions {
  std::vector<std::string> ports = {"sim:4"};  // paths, "auto", "sim:N", "emu:IMAGE" or "replay:ID"
  uint64_t seed = 1;
  std::string room = "living";           // a built-in room, or the file of an impulse response
  std::string noise;                     // a recording to mix into it, if any
  std::optional<double> noise_level_db;  // against typical music
  std::vector<std::string> sim_faults;   // "INDEX:KIND"
  std::string audio_device = "default";
  double volume = 1;        // 0 to 1
  std::optional<int> gain;  // holds every microphone at this hardware gain
  bool as_found = false;    // start from what each device holds, not from its defaults
  bool allow_flash_writes = false;
};

// Connects and learns the devices, but plays nothing and changes no setting. `memory` must outlive the rig.
std::unique_ptr<Rig> OpenRig(const RigOptions& options, RigMemory& memory);

// Whether these ports run in virtual time, and so need no speaker or serial port.
bool IsVirtual(const RigOptions& options);

}  // namespace tactus
