#pragma once

#include <optional>
#include <set>
#include <string>

#include "harness/device/device_client.h"
#include "harness/device/rig_memory.h"

namespace tactus {

// All of a device that an experiment may change, as it was found.
struct OriginalState {
  std::string build;
  Configuration settings;
  std::optional<int> gain_lock;
  std::optional<int> gain = {};              // where it stood, on a device that cannot say whether it was locked
  std::set<std::string> changed = {};        // the settings that the run has given other values, or is about to
  std::string model = {};                    // the id of the one in use, on a device that loads models
  std::optional<ModelFile> model_file = {};  // that model, unless it is the firmware's own; not in the journal
};

OriginalState ReadOriginalState(RigMemory& memory, DeviceClient& client);
// Sets back the settings that were changed and no others, and stops its stream. If the run made the device write its
// flash, this returns once the originals are there again.
void RestoreOriginalState(DeviceClient& client, const OriginalState& original);
// What the user should know when a lock of theirs may be gone.
std::optional<std::string> LostGainLockNote(const DeviceInfo& device, const OriginalState& original);

// Whether what the device printed for this setting may be far from what it holds: 0.002 for 0.0025.
bool IsKnownOnlyRoughly(const DeviceInfo& device, const SettingInfo& setting);
// What the user should know when some of the `changed` originals were printed rounded, and are no known default.
std::optional<std::string> RoundedOriginalsNote(const DeviceInfo& device, const Configuration& originals,
                                                const std::set<std::string>& changed);

// The journal holds a device's original state from before its first change until it is restored.
void WriteJournal(RigMemory& memory, const std::string& device_id, const OriginalState& original);
void ClearJournal(RigMemory& memory, const std::string& device_id);

// Puts back what a run that crashed left changed, and says so in the log. Call it on connecting, before anything
// relies on the device's values or saves them. Returns whether there was anything to do.
bool RestoreFromJournal(RigMemory& memory, DeviceClient& client);

}  // namespace tactus
