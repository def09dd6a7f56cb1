#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/fleet/fleet.h"

namespace tactus {

// A promotion, as a fleet needs it.
struct PromotedSet {
  int64_t id = 0;
  std::optional<int> version;  // empty when it was measured on other firmware than ours
  Configuration whole;         // every setting that affects hearing, and any model
  Configuration changes;

  // The values that this device should hold. The set won as a whole, so a device of its own kind gets all of it, and
  // a value left over from earlier cannot spoil it; another kind gets the changes alone.
  Configuration For(const DeviceInfo& device) const;
  // Why this device, which has answered, cannot take it, if so.
  std::optional<std::string> Obstacle(const FleetMember& member) const;
};

// Whether a setting makes up for how one board is built in, so that a value which won on others is no guide to it.
bool BelongsToOneDevice(std::string_view setting);

// Whether somebody chose this value for the device: it is neither its default nor from any of the promotions.
bool IsCustomValue(const SettingInfo& setting, const std::string& value, const std::vector<PromotedSet>& promotions);

// Newest first.
std::vector<PromotedSet> ListPromotedSets(Database& database);
// The latest when no id is given; nothing when there is no such promotion.
std::optional<PromotedSet> FindPromotedSet(Database& database, std::optional<int> id);

}  // namespace tactus
