#pragma once

#include <stop_token>
#include <string>

#include "harness/device/device_info.h"
#include "harness/device/raw_take.h"
#include "harness/device/uf2.h"
#include "harness/labels/track.h"
#include "harness/model/model_file.h"
#include "harness/rig/replay/captured_sound.h"

// Replays with the firmware in a UF2 file instead of this program's. It runs on the emulated chip and is spoken to by
// its console alone, so an image of any release will do. `name` stands for the image in messages.

namespace tactus {

// Its build and its settings table. Throws InputError unless it is our firmware and starts.
DeviceInfo DescribeImage(const Uf2Image& image, const std::string& name);

// What it reports on hearing the very samples of `sound`, with `changes` to its own defaults. A crash is the take's
// fault. Throws Interrupted after `stop`.
RawTake ReplayImage(const Uf2Image& image, const std::string& name, const Configuration& changes,
                    const CapturedSound& sound, const Window& window, const std::stop_token& stop = {},
                    const std::optional<ModelFile>& model = {});

}  // namespace tactus
