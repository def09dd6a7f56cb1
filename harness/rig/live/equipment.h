#pragma once

#include <memory>
#include <stop_token>
#include <string>
#include <vector>

#include "harness/base/file_descriptor.h"
#include "harness/rig/live/live_play.h"
#include "harness/rig/rig.h"

namespace tactus {

// How long a device that has gone is waited for: TACTUS_RECONNECT_S, or 20. Throws InputError.
double ReconnectPatienceSeconds();

// The speaker and the devices of one run, kept going through whatever fails. It journals the devices before the first
// play and restores them when it is destroyed. Use it, like `memory`, from one thread.
class Equipment {
 public:
  // Undoes what a crashed run left on these devices. Throws InputError for a wrong option.
  Equipment(const RigOptions& options, RigMemory& memory, std::vector<std::unique_ptr<Connection>> connections);
  Equipment(const Equipment&) = delete;
  Equipment& operator=(const Equipment&) = delete;
  ~Equipment();

  const RigOptions& options() const { return options_; }
  std::vector<LiveDevice>& devices() { return devices_; }

  // Claims and opens the speaker, or waits for one that has failed to come back, and returns its sample rate.
  // Throws SoundError.
  int ReadySpeaker(const std::stop_token& stop);
  // Rises each time the speaker is opened.
  int speaker_openings() const { return speaker_openings_; }

  // Needs a ready speaker, unless nothing is played.
  std::vector<LiveTake> PlayLive(const LivePlay& live_play, const std::stop_token& stop);
  // Waits for devices whose links have failed, and gives up on those that stay away. Throws when none is left.
  void RecoverDevices(const std::stop_token& stop);

  // Why a device gets no more work; empty for the others.
  const std::string& loss(size_t device) const { return standings_[device].loss; }
  void GiveUpOn(size_t device, const std::string& reason);

 private:
  struct Standing {
    std::string loss;
    int link_failures_in_a_row = 0;
  };

  void OpenSpeaker();
  std::vector<size_t> DevicesInUse(bool connected) const;
  void ReconnectAbsent(const std::stop_token& stop);
  void DisconnectUnresponsive();

  RigOptions options_;
  RigMemory& memory_;
  double patience_s_;
  std::vector<PortInfo> ports_;
  std::vector<LiveDevice> devices_;
  std::vector<Standing> standings_;
  bool journalled_ = false;
  FileDescriptor speaker_lock_;
  std::unique_ptr<Speaker> speaker_;
  int speaker_openings_ = 0;
  double quiet_since_s_ = 0;
};

}  // namespace tactus
