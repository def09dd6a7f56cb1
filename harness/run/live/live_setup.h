#pragma once

#include <stop_token>
#include <vector>

#include "harness/experiment/procedure.h"

// From a spec, its music and some devices to the setup of plays. Both throw InputError for whatever is wrong.

namespace tactus {

Setup MakeSetup(const ExperimentSpec& spec, const std::vector<DeviceInfo>& devices, const std::stop_token& stop);

// With the tracks of the check's baseline, wherever their sound is now.
Setup MakeCheckSetup(const Setup& given, const std::vector<DeviceInfo>& devices, const std::stop_token& stop);

}  // namespace tactus
