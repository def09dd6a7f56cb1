#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <vector>

#include "harness/music/track.h"
#include "harness/rig/setting_info.h"
#include "harness/score/events.h"

namespace tactus {

struct DeviceInfo {
  std::string id;  // the serial number: it outlasts the port
  std::string port;
  std::string name;     // from the device config
  std::string dialect;  // "tactus" or "v22"
  std::string build;
  std::optional<int> settings_version;
  bool simulated = false;  // by its own word, so a simulated device behind a real port counts too
  SettingsTable settings;
};

// One playback of one track, heard by every device at once.
struct PlayRequest {
  const Track* track = nullptr;
  uint64_t seed = 0;
  // By device: its changes from the defaults, or nothing when it sits this play out.
  std::vector<std::optional<Configuration>> settings;
};

// What one device did in one play.
struct Recording {
  Events events;
  std::string fault;         // why it must not be scored; empty when it is sound
  bool device_lost = false;  // gone for good: give it no more work
  // Conditions of measurement. Common keys: raw_level, mic_gain, overruns, lost_lines, clock_drift_ppm,
  // clock_uncertainty_ms, delay_ms.
  std::map<std::string, double> conditions;
};

// A device's state at this moment, for live displays.
struct LiveSample {
  std::string device_id;
  double level = 0;
  double bpm = 0;
  double phase = 0;
  double confidence = 0;
};

struct PlayObserver {
  // Once for each request, in their order, one call at a time. `recordings` is by device, like the settings.
  std::function<void(size_t request, std::vector<std::optional<Recording>> recordings)> finished;
  // Optional, from any thread.
  std::function<void(const LiveSample&)> live;
};

// Speakers, devices and clocks. Its destructor leaves every device as it was found.
class Rig {
 public:
  virtual ~Rig() = default;

  virtual const std::vector<DeviceInfo>& devices() const = 0;
  // How long a play of this much music takes, roughly.
  virtual double EstimatePlaySeconds(double music_s) const = 0;
  // Throws Interrupted when `stop` is requested; the play under way is dropped.
  virtual void Play(std::span<const PlayRequest> requests, const PlayObserver& observer,
                    const std::stop_token& stop) = 0;
};

struct RigOptions {
  std::vector<std::string> ports = {"sim:4"};  // paths, "auto", "sim:N" or "emu:IMAGE"
  uint64_t seed = 1;
  std::string room = "living";
  std::vector<std::string> sim_faults;  // "INDEX:KIND"
  std::string audio_device = "default";
  double volume = 1;        // 0 to 1
  std::optional<int> gain;  // holds every microphone at this hardware gain
};

// What a rig must remember from one run to the next. Each write is durable when it returns.
class RigMemory {
 public:
  virtual ~RigMemory() = default;

  // `topic` is, say, "calibration" or "journal"; `key` usually a device id.
  virtual void Remember(const std::string& topic, const std::string& key, const std::string& json) = 0;
  virtual std::optional<std::string> Recall(const std::string& topic, const std::string& key) = 0;
  virtual void Forget(const std::string& topic, const std::string& key) = 0;
};

// Connects and learns the devices, but plays nothing and changes no setting. `memory` must outlive the rig.
std::unique_ptr<Rig> OpenRig(const RigOptions& options, RigMemory& memory);

// Whether these ports run in virtual time, and so need no speaker or serial port.
bool IsVirtual(const RigOptions& options);

}  // namespace tactus
