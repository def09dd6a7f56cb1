#pragma once

#include <stop_token>
#include <string>
#include <vector>

#include "harness/device/rig_memory.h"
#include "harness/piece/piece.h"
#include "harness/rig/rig.h"

namespace tactus {

struct ConfiguredDevice {
  std::string id;
  std::string port;
  std::string old_config = {};  // one line of JSON; empty when it had none
  std::string config = {};      // as read back after the reboot
  std::string error = {};
};

// Uploads the piece to each device, reboots it and reads the piece back. A palette from a file is also chosen and
// saved. Throws InputError when `auto` finds several devices and `all` is not set.
std::vector<ConfiguredDevice> ConfigureDevices(const Piece& piece, const RigOptions& options, bool all,
                                               RigMemory& memory, const std::stop_token& stop);

}  // namespace tactus
