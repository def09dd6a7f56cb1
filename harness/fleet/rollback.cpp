#include <algorithm>

#include "harness/base/errors.h"
#include "harness/device/device_error.h"
#include "harness/fleet/device_state.h"
#include "harness/fleet/fleet.h"
#include "harness/fleet/model_setting.h"
#include "harness/fleet/promoted_set.h"
#include "harness/store/promotions.h"

namespace tactus {
namespace {

const FleetMember* MemberWithId(const Fleet& fleet, const std::string& id) {
  const auto found = std::ranges::find_if(fleet, [&](const FleetMember& m) { return m.client && m.info.id == id; });
  return found == fleet.end() ? nullptr : &*found;
}

// The newest rollout that reached any of these devices, last device first.
std::vector<RolloutStep> StepsToUndo(Database& database, const std::vector<std::string>& device_ids) {
  std::vector<RolloutStep> steps = StandingRolloutSteps(database);
  const auto latest = std::ranges::find_if(
      steps, [&](const RolloutStep& step) { return std::ranges::count(device_ids, step.device_id) > 0; });
  if (latest == steps.end()) return {};
  std::erase_if(steps, [number = latest->rollout](const RolloutStep& step) { return step.rollout != number; });
  return steps;
}

// The lights and a device's own settings may have been changed since, and that is no part of the rollout. They go back
// only where they still hold what it left.
DeviceState StateToRestore(DeviceState before, const DeviceState& now, const DeviceInfo& device,
                           const PromotedSet& promoted) {
  for (const SettingInfo& setting : device.settings) {
    const std::string& name = setting.name;
    if ((setting.affects_hearing && !BelongsToOneDevice(name)) || !before.live.contains(name)) continue;
    const std::string left = promoted.whole.contains(name) ? promoted.whole.at(name) : before.live.at(name);
    if (now.live.at(name) != left) before.live[name] = now.live.at(name);
    if (now.saved.contains(name) && now.saved.at(name) != left) before.saved[name] = now.saved.at(name);
  }
  return before;
}

RolloutOutcome UndoStep(Database& database, const RolloutStep& step, const FleetMember& member, bool dry_run,
                        RolloutEntry& entry) {
  try {
    const DeviceState now = ReadDeviceState(*member.client);
    const PromotedSet promoted = FindPromotedSet(database, static_cast<int>(step.promotion)).value();
    const DeviceState wanted = StateToRestore(StateFromJournal(step.before_json), now, member.info, promoted);
    entry.changes = ListDifferences(member.info.settings, now.live, wanted.live);
    if (dry_run) return RolloutOutcome::kPlanned;
    RestoreDeviceState(database, *member.client, wanted);
    MarkUndone(database, step);
    return RolloutOutcome::kRestored;
  } catch (const DeviceError& error) {
    entry.detail = error.what();
    return RolloutOutcome::kFailed;
  }
}

}  // namespace

RolloutReport RollBackFleet(Database& database, const Fleet& fleet, bool dry_run, const RolloutObserver& observer) {
  using enum RolloutOutcome;
  std::vector<std::string> present;
  for (const FleetMember& member : fleet) {
    if (member.client) present.push_back(member.info.id);
  }
  const std::vector<RolloutStep> steps = StepsToUndo(database, present);
  const auto mute = std::ranges::find_if(fleet, [](const FleetMember& member) { return !member.client; });
  if (steps.empty() && mute != fleet.end()) throw std::runtime_error(mute->error);
  if (steps.empty()) throw InputError("no rollout to these devices is left to undo");

  RolloutReport report{steps.front().promotion, {}};
  for (const RolloutStep& step : steps) {
    const FleetMember* member = MemberWithId(fleet, step.device_id);
    report.devices.push_back(
        member != nullptr
            ? RolloutEntry{step.device_id, member->info.port, kWaiting}
            : RolloutEntry{step.device_id, "", kAbsent, {}, "it keeps the promoted set until a rollback reaches it"});
  }
  const Fleet members = WithModelSetting(fleet);
  for (size_t index = 0; index < steps.size(); ++index) {
    RolloutEntry& entry = report.devices[index];
    if (entry.outcome == kAbsent) continue;
    entry.outcome = kSetting;
    if (observer) observer(report);
    entry.outcome = UndoStep(database, steps[index], *MemberWithId(members, entry.id), dry_run, entry);
  }
  for (const FleetMember& member : fleet) {
    if (!member.client) report.devices.push_back({"", member.info.port, kFailed, {}, member.error});
  }
  return report;
}

std::optional<int64_t> PromotionToUndo(Database& database, const std::vector<std::string>& device_ids) {
  const std::vector<RolloutStep> steps = StepsToUndo(database, device_ids);
  return steps.empty() ? std::nullopt : std::optional(steps.front().promotion);
}

}  // namespace tactus
