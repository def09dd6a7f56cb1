#pragma once

#include <functional>
#include <stop_token>
#include <string>
#include <vector>

#include "harness/rig/rig.h"

namespace tactus {

// After a boot the sound card and the boards appear seconds after the daemon, one by one.
struct RigNeeds {
  RigOptions options;
  std::vector<std::string> devices;  // each by its id or its port
  bool takes_others = false;         // whether a device that is not among them may join
  bool needs_speaker = true;
};

// The ports that are named, and the ids of what `auto` finds on USB now.
std::vector<std::string> DevicesMeantBy(const RigOptions& options);

// Whether the speaker can be opened and some device answers. Throws only Interrupted.
bool IsRigUsable(const RigNeeds& needs, const std::stop_token& stop);

// Waits for the speaker and one device for as long as it takes, and for the rest of the devices three times
// TACTUS_RECONNECT_S. Whenever what it waits for changes, it tells `announce`. Returns the ports to use, or none when
// those of the options will do. Throws Interrupted.
std::vector<std::string> AwaitRig(const RigNeeds& needs, const std::function<void(const std::string&)>& announce,
                                  const std::stop_token& stop);

}  // namespace tactus
