#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/base/json_fwd.h"
#include "harness/device/device_info.h"
#include "harness/fleet/differences.h"

// What the fleet's commands found or did. schemas/fleet.schema.json describes their JSON.

namespace tactus {

struct ModelInUse {
  std::string id;
  bool is_default = false;  // its firmware's own
  std::string note;         // the first line of it; empty for a model that the database does not know
};

// Each optional is empty where it is not known; for a device that did not answer, all are.
struct MemberStatus {
  DeviceInfo device;
  std::string error = {};
  std::optional<bool> configured = {};
  std::optional<uint32_t> uptime_ms = {};
  std::optional<uint32_t> overruns = {};
  std::optional<std::vector<int64_t>> promotions = {};  // those whose changes it holds, newest first
  std::optional<std::vector<Difference>> own = {};      // from its defaults, in settings that belong to one device
  std::optional<std::vector<Difference>> drift = {};    // from its defaults, and owed to no promotion that it has
  std::optional<std::vector<Difference>> unsaved = {};  // from what its next boot will have
  bool unsaved_is_complete = false;                     // else it may hold more that is unsaved, and cannot tell
  std::optional<std::vector<Difference>> unpromoted = {};
  std::vector<std::string> notes = {};  // why something is not known
  std::optional<ModelInUse> model = {};
};

struct FleetReport {
  std::optional<int64_t> promotion;  // the latest
  std::vector<MemberStatus> devices;
};

enum class RolloutOutcome {
  kApplied,
  kUnchanged,
  kPlanned,
  kSkipped,
  kRestored,
  kAbsent,
  kFailed,
  // Only while the work is under way.
  kWaiting,
  kSetting,
  kOnTrial,
  kSaving,
};

std::string_view NameOf(RolloutOutcome outcome);

struct RolloutEntry {
  std::string id;
  std::string port;
  RolloutOutcome outcome = RolloutOutcome::kFailed;
  std::vector<Difference> changes = {};
  std::string detail = {};
  std::vector<std::string> resets = {};  // the changes that replace a value which somebody gave this device
  std::vector<Difference> kept = {};     // such values that stay, against the promoted ones
};

struct RolloutReport {
  int64_t promotion = 0;
  std::vector<RolloutEntry> devices;

  // Whether no device failed or was skipped.
  bool ok() const;
};

void to_json(Json& json, const FleetReport& report);
void to_json(Json& json, const RolloutReport& report);

}  // namespace tactus
