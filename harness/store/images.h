#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/rig/tested_image.h"
#include "harness/store/experiments.h"

// The firmware images of experiments are kept whole, since the next build overwrites the file.

namespace tactus {

// Returns the hash that it is kept under.
std::string KeepImage(Database& database, const Uf2Image& image);
std::optional<Uf2Image> FindKeptImage(Database& database, const std::string& hash);
// One built from the same sources as this device's firmware, and at the same commit if there is one.
std::optional<Uf2Image> FindImageOf(Database& database, const DeviceInfo& device);

void SaveTestedImages(Database& database, ExperimentId id, std::span<const TestedImage> images);
std::vector<TestedImage> LoadTestedImages(Database& database, ExperimentId id);

}  // namespace tactus
