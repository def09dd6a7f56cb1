#pragma once

#include <stop_token>

#include "harness/device/device_info.h"
#include "harness/device/raw_take.h"
#include "harness/model/model_file.h"
#include "harness/rig/replay/sample_recorder.h"

namespace tactus {

// With the settings of the device that heard it: the defaults of its `table`, and `changes`.
Events ReplayAsCaptured(const CapturedSound& sound, const SettingsTable& table, const Configuration& changes,
                        const Window& window, const std::stop_token& stop = {},
                        const std::optional<ModelFile>& model = {});

// Gives a take its captured sound, provided that the sound is whole and that a replay of it with the device's own
// settings (its defaults and `changes`) and model gives the device's own events exactly. Otherwise the take gets a
// fault.
void AttachCheckedSound(RawTake& take, SampleRecorder& recorder, const LinearMap& device_to_track, const Window& window,
                        const DeviceInfo& device, const Configuration& changes,
                        const std::optional<ModelFile>& model = {});

}  // namespace tactus
