#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/rig/rig.h"
#include "harness/store/experiments.h"

namespace tactus {

// What an experiment was measured with.
struct Provenance {
  std::vector<Track> tracks;
  std::vector<DeviceInfo> devices;  // their own settings tables are not stored
  SettingsTable settings;           // those that every device has
};

// Once, when the experiment first starts.
void SaveProvenance(Database& database, ExperimentId id, const Provenance& provenance, const std::string& title,
                    int planned_plays);

// Nothing for an experiment that has never started.
std::optional<Provenance> LoadProvenance(Database& database, ExperimentId id);

// Replaces the labels of the experiment's tracks, and the spec that says where they came from. Call it inside a
// transaction.
void ReplaceLabels(Database& database, ExperimentId id, std::span<const Track> tracks, const std::string& spec_json);

}  // namespace tactus
