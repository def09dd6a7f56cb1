#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <thread>
#include <utility>

#include "harness/base/errors.h"
#include "harness/base/text.h"
#include "harness/device/device_error.h"
#include "harness/fleet/device_state.h"
#include "harness/fleet/fleet.h"
#include "harness/fleet/model_setting.h"
#include "harness/fleet/promoted_set.h"
#include "harness/store/promotions.h"

namespace tactus {
namespace {

std::string ForgottenAtBootText(const std::vector<Difference>& changes) {
  std::vector<std::string> names;
  for (const Difference& change : changes) {
    if (change.setting.storage == SettingInfo::Storage::kNever) names.push_back(change.setting.name);
  }
  return names.empty() ? "" : fmt::format("it cannot save {}, and forgets that at its next boot", Join(names, ", "));
}

Fleet CanaryFirst(Fleet fleet, const std::string& canary) {
  if (canary.empty()) return fleet;
  const auto found = std::ranges::find_if(
      fleet, [&](const FleetMember& member) { return member.info.id == canary || member.info.port == canary; });
  if (found == fleet.end()) throw InputError(fmt::format("--canary: no device has the id or port '{}'", canary));
  std::rotate(fleet.begin(), found, found + 1);
  return fleet;
}

void CheckFleetCanTake(const Fleet& fleet, const PromotedSet& promoted) {
  for (const FleetMember& member : fleet) {
    if (!member.client) throw std::runtime_error(fmt::format("{}\nNo device was changed.", member.error));
    if (const auto obstacle = promoted.Obstacle(member)) {
      throw InputError(fmt::format("{} on {} cannot take promotion {}: {}\nNo device was changed.", member.info.id,
                                   member.info.port, promoted.id, *obstacle));
    }
  }
}

void WatchCanary(DeviceClient& client, std::chrono::milliseconds period) {
  client.AwaitFlash();  // a write that it makes by itself may cost it audio, whatever the values
  const DeviceStatus before = client.ReadStatus();
  std::this_thread::sleep_for(period);
  const DeviceStatus after = client.ReadStatus();
  if (after.uptime_ms < before.uptime_ms) throw DeviceError("it restarted with the new values");
  if (after.overruns > before.overruns) throw DeviceError("it lost audio with the new values");
}

// In their own spelling. Throws InputError for one that no device has.
std::set<std::string> NamedSettings(const Fleet& fleet, const std::vector<std::string>& names) {
  SettingsTable known;
  for (const FleetMember& member : fleet)
    known.insert(known.end(), member.info.settings.begin(), member.info.settings.end());
  std::set<std::string> settings;
  for (const std::string& name : names) settings.insert(name == kAllSettings ? name : FindSetting(known, name).name);
  return settings;
}

class Rollout {
 public:
  Rollout(Database& database, const Fleet& fleet, const PromotedSet& promoted, const RolloutOptions& options)
      : database_(database),
        fleet_(CanaryFirst(fleet, options.canary)),
        promoted_(promoted),
        options_(options),
        keep_(NamedSettings(fleet, options.keep)),
        reset_(NamedSettings(fleet, options.reset)),
        promotions_(ListPromotedSets(database)),
        standing_(StandingRolloutSteps(database)),
        report_{promoted.id, {}} {
    for (const std::string& name : keep_) {
      if (reset_.contains(name)) throw InputError(fmt::format("{} cannot be both kept and reset", name));
      if (promoted.changes.contains(name) && !BelongsToOneDevice(name)) {
        throw InputError(fmt::format("{} cannot be kept: it is what promotion {} changes", name, promoted.id));
      }
    }
    // Applying the same set again carries on with its rollout, so that one rollback still undoes all of it.
    if (!standing_.empty()) number_ = standing_[0].rollout + (standing_[0].promotion == promoted.id ? 0 : 1);
    for (const FleetMember& member : fleet_) {
      report_.devices.push_back({member.info.id, member.info.port, RolloutOutcome::kWaiting});
    }
  }

  RolloutReport Run(const std::stop_token& stop) {
    for (size_t index = 0; index < fleet_.size(); ++index) {
      RolloutEntry& entry = report_.devices[index];
      const bool goes_on = report_.ok() && !stop.stop_requested();
      MoveOn(entry, goes_on ? ApplyTo(fleet_[index], entry) : RolloutOutcome::kSkipped);
    }
    return report_;
  }

 private:
  void MoveOn(RolloutEntry& entry, RolloutOutcome outcome) {
    entry.outcome = outcome;
    if (options_.observer) options_.observer(report_);
  }

  bool MayStay(const std::string& name) const {
    if (keep_.contains(name)) return true;
    if (reset_.contains(name)) return false;
    if (BelongsToOneDevice(name)) return !reset_.contains(kAllSettings);
    return keep_.contains(kAllSettings) && !promoted_.changes.contains(name);
  }

  // The promoted set, but with the values that stay as they are in RAM and in flash.
  DeviceState Aim(const DeviceInfo& device, const DeviceState& before, RolloutEntry& entry) const {
    const Configuration set = promoted_.For(device);
    DeviceState wanted = {set, set};
    for (const auto& [name, value] : set) {
      const SettingInfo& setting = FindSetting(device.settings, name);
      const std::string& live = before.live.at(name);
      const std::string& saved = before.saved.contains(name) ? before.saved.at(name) : live;
      const bool is_live_custom = IsCustomValue(setting, live, promotions_);
      if (!is_live_custom && !IsCustomValue(setting, saved, promotions_)) continue;
      const Difference custom = {setting, is_live_custom ? live : saved, value};
      if (MayStay(name)) {
        wanted.live[name] = live;
        wanted.saved[name] = saved;
        entry.kept.push_back(custom);
      } else if (!promoted_.changes.contains(name) || BelongsToOneDevice(name)) {
        entry.resets.push_back(name);
        if (live == value) entry.changes.push_back(custom);  // it is in flash alone
      }
    }
    for (const Difference& change : ListDifferences(device.settings, before.live, wanted.live))
      entry.changes.push_back(change);
    return wanted;
  }

  RolloutOutcome ApplyTo(const FleetMember& member, RolloutEntry& entry) {
    using enum RolloutOutcome;
    try {
      const DeviceState before = ReadDeviceState(*member.client);
      const DeviceState wanted = Aim(member.info, before, entry);
      entry.detail = ForgottenAtBootText(entry.changes);
      if (entry.changes.empty() && member.info.capabilities.shows_flash &&
          Differing(before.saved, wanted.saved).empty()) {
        return kUnchanged;
      }
      if (options_.dry_run) return kPlanned;
      Change(member, before, wanted, entry);
      return kApplied;
    } catch (const DeviceError& error) {
      entry.detail = error.what();
      return kFailed;
    }
  }

  void Change(const FleetMember& member, const DeviceState& before, const DeviceState& wanted, RolloutEntry& entry) {
    DeviceClient& client = *member.client;
    const RolloutStep step = {number_, member.info.id, promoted_.id, StateToJournal(before)};
    const bool is_journaled = std::ranges::any_of(standing_, [&](const RolloutStep& other) {
      return other.rollout == number_ && other.device_id == step.device_id;
    });
    KeepModelsOf(database_, client, before);
    if (!is_journaled) AddRolloutStep(database_, step);
    try {
      MoveOn(entry, RolloutOutcome::kSetting);
      ApplyWithModel(database_, client, wanted.saved);
      if (!std::exchange(has_canary_, true)) {
        MoveOn(entry, RolloutOutcome::kOnTrial);
        WatchCanary(client, options_.trial_period);
      }
      MoveOn(entry, RolloutOutcome::kSaving);
      SaveAndVerify(client, wanted.saved);
      if (wanted.live != wanted.saved) ApplyWithModel(database_, client, wanted.live);
    } catch (const DeviceError& error) {
      try {
        RestoreDeviceState(database_, client, before);
      } catch (const DeviceError& also) {
        throw DeviceError(fmt::format("{}; putting it back failed too ({}), so run 'harness fleet rollback'",
                                      error.what(), also.what()));
      }
      if (!is_journaled) MarkUndone(database_, step);
      throw DeviceError(fmt::format("{}; it was put back", error.what()));
    }
  }

  Database& database_;
  Fleet fleet_;
  const PromotedSet& promoted_;
  const RolloutOptions& options_;
  std::set<std::string> keep_;
  std::set<std::string> reset_;
  std::vector<PromotedSet> promotions_;
  std::vector<RolloutStep> standing_;
  RolloutReport report_;
  int64_t number_ = 1;
  bool has_canary_ = false;
};

}  // namespace

RolloutReport ApplyToFleet(Database& database, const Fleet& fleet, const RolloutOptions& options,
                           const std::stop_token& stop) {
  const std::optional<PromotedSet> promoted = FindPromotedSet(database, options.promotion);
  if (!promoted) {
    throw InputError(options.promotion ? fmt::format("there is no promotion {}", *options.promotion)
                                       : "nothing has been promoted; 'harness promote ID' comes first");
  }
  const Fleet members = WithModelSetting(fleet);
  CheckFleetCanTake(members, *promoted);
  return Rollout(database, members, *promoted, options).Run(stop);
}

}  // namespace tactus
