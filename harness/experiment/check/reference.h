#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "harness/device/device_info.h"
#include "harness/experiment/results/setting_value.h"
#include "harness/score/events.h"
#include "harness/store/take.h"

namespace tactus {

// The stored experiment that a check is held against. Its tracks are the check's, in the same order.
struct Reference {
  struct HeardTake {
    Take take;
    Events events;  // scored anew, so that both sides always have the same labels
  };

  int64_t id = 0;
  std::string name;       // if it has one
  int64_t series_id = 0;  // the first of the baselines that followed each other up to this one
  // The same sound comes again, in a replay or a simulated room, so an unchanged build gives the same takes.
  bool is_exact = false;
  bool has_same_configuration = false;  // the check changes nothing but the firmware
  DeviceInfo firmware;                  // its build and commit
  SettingValues settings;               // its changes from the defaults
  std::vector<DeviceInfo> devices;
  std::vector<HeardTake> takes;  // the valid ones
};

}  // namespace tactus
