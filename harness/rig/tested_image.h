#pragma once

#include <memory>
#include <span>
#include <string>

#include "harness/device/device_info.h"
#include "harness/device/uf2.h"

namespace tactus {

// A firmware image that an experiment runs.
struct TestedImage {
  std::string role;     // the key of the spec that named it, such as "a_image"
  std::string id;       // as candidates name it: "old.uf2#0a1b2c3d", its file's name and the start of its hash
  DeviceInfo firmware;  // what it says of itself: its build, commit and settings
  std::shared_ptr<const Uf2Image> uf2;
};

// Reads it, and starts it under emulation. Throws InputError.
TestedImage ReadTestedImage(const std::string& role, const std::string& path);

// It must be among them.
const TestedImage& ImageWithId(std::span<const TestedImage> images, const std::string& id);

}  // namespace tactus
