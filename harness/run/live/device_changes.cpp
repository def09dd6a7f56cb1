#include "harness/run/live/device_changes.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "harness/base/errors.h"
#include "harness/base/text.h"
#include "harness/device/journal.h"
#include "harness/experiment/baseline.h"

namespace tactus {
namespace {

struct DeviceChanges {
  std::vector<std::string> writers;  // the settings to be changed that make it write its flash
  std::set<std::string> changed;
  int varied_writers = 0;   // those of them that change from play to play
  Configuration set_aside;  // values that it holds, and that the spec does not mention
};

DeviceChanges ChangesTo(const Setup& setup, const DeviceInfo& device) {
  if (!setup.images.empty()) return {};  // the settings are those of the images
  const Configuration asked = ParseAssignments(setup.settings, setup.spec.set);
  Configuration wanted = asked;
  wanted.merge(WithDefaults(device.settings, BaselineOf(setup, device).settings));
  DeviceChanges changes;
  for (const SettingInfo& own : device.settings) {
    if (!own.affects_hearing) continue;
    const std::string& held = device.found.contains(own.name) ? device.found.at(own.name) : own.default_value;
    const bool varied = IsVaried(setup.spec, own);
    if (!varied && wanted.at(own.name) == held) continue;
    changes.changed.insert(own.name);
    if (!varied && !asked.contains(own.name)) changes.set_aside[own.name] = held;
    if (own.storage != SettingInfo::Storage::kOnSet) continue;
    changes.writers.push_back(own.name);
    changes.varied_writers += varied ? 1 : 0;
  }
  return changes;
}

// The first `set` of a batch is written at once, and all the rest together some seconds later. There is a batch before
// each play, and one that puts the originals back.
int MostFlashWrites(const DeviceChanges& changes, int plays) {
  const auto writes_for = [](auto settings) { return std::min(static_cast<int>(settings), 2); };
  return 2 * writes_for(changes.writers.size()) + std::max(plays - 1, 0) * writes_for(changes.varied_writers);
}

}  // namespace

void CheckFlashWritesAllowed(const Setup& setup, std::span<const DeviceInfo> devices) {
  if (setup.spec.rig.allow_flash_writes) return;
  for (const DeviceInfo& device : devices) {
    const DeviceChanges changes = ChangesTo(setup, device);
    if (changes.writers.empty()) continue;
    constexpr size_t kMostNamed = 4;
    const size_t named = std::min(changes.writers.size(), kMostNamed);
    const size_t others = changes.writers.size() - named;
    throw InputError(fmt::format(
        "{}{} cannot be changed on {}: its firmware ({}) would save it to flash.\nAdd --allow-flash-writes to permit "
        "that; the original values are written back at the end, and --dry-run then counts the writes.",
        Join(std::span(changes.writers).first(named), ", "), others > 0 ? " and " + Count(others, "other") : "",
        device.port, device.build));
  }
}

void NoteDeviceChanges(const Setup& setup, std::span<const DeviceInfo> devices, Plan& plan) {
  std::vector<std::string> writing;
  int most_writes = 0;
  for (const DeviceInfo& device : devices) {
    const DeviceChanges changes = ChangesTo(setup, device);
    if (!changes.set_aside.empty()) {
      plan.notes.push_back(fmt::format("{} holds {}, which is set aside for the run and put back after it{}.",
                                       device.id, Describe(changes.set_aside),
                                       setup.spec.rig.as_found ? "" : "; --as-found would keep it"));
    }
    if (auto note = RoundedOriginalsNote(device, device.found, changes.changed)) plan.notes.push_back(std::move(*note));
    if (changes.writers.empty()) continue;
    writing.push_back(device.id);
    most_writes = std::max(most_writes, MostFlashWrites(changes, plan.plays));
  }
  if (writing.empty()) return;
  plan.flash_writes = most_writes;
  plan.notes.push_back(fmt::format(
      "At most {} flash writes on {}{}, and up to 2 more for each play that is redone. The last puts the original "
      "values back.",
      most_writes, writing.size() > 1 ? "each of " : "", Join(writing, ", ")));
}

}  // namespace tactus
