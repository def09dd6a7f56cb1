#include "harness/experiment/contest/caveats.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "harness/base/text.h"
#include "harness/experiment/contest/own_tracker.h"

namespace tactus {
namespace {

// The labeller is a relative of the firmware's network, so its labels may favour whatever leans on that network.
bool DifferInUseOfNetwork(const std::vector<Candidate>& candidates) {
  std::set<Candidate> uses;
  for (const Candidate& candidate : candidates) {
    Configuration use = candidate.settings;
    std::erase_if(use, [](const auto& entry) {
      return entry.first != kTrackerSetting && entry.first != "onsetsource" && !entry.first.starts_with("neural");
    });
    uses.emplace(std::move(use), candidate.model);
  }
  return uses.size() > 1;
}

}  // namespace

std::vector<std::string> MusicNotes(const Setup& setup) {
  std::vector<std::string> notes;
  if (const size_t count = std::ranges::count_if(setup.tracks, &Track::model_labelled); count > 0) {
    notes.push_back(fmt::format("{} of {} {} model-labelled: scores there are agreement with a model, not a person.",
                                count, Count(setup.tracks.size(), "track"), count == 1 ? "is" : "are"));
  }
  return notes;
}

std::vector<BuildOnRig> BuildsOnRig(const Setup& setup) {
  std::vector<BuildOnRig> builds;
  for (const DeviceInfo& device : setup.devices) {
    const std::string& build = (InfoOf(setup.spec.kind).keeps_sound ? setup.devices.front() : device).build;
    auto entry = std::ranges::find(builds, build, &BuildOnRig::build);
    if (entry == builds.end()) entry = builds.insert(entry, {build, {}});
    entry->devices.push_back(device.id);
  }
  return builds;
}

std::optional<std::string> MixedBuildsNote(const Setup& setup) {
  std::vector<std::string> parts;
  for (const auto& [build, devices] : BuildsOnRig(setup))
    parts.push_back(fmt::format("{} on {}", build, Join(devices, ", ")));
  if (parts.size() < 2) return std::nullopt;
  return fmt::format(
      "Warning: the devices run different firmware ({}). A mean over them holds for neither build, only for this mix. "
      "'harness evaluate' scores each build apart.",
      Join(parts, "; "));
}

std::vector<std::string> ContestCaveats(const Setup& setup, const std::vector<Candidate>& candidates,
                                        const std::vector<GuardRail>& rails) {
  std::vector<std::string> notes;
  const auto phantoms = std::ranges::find(rails, "phantom_beats_per_min", &GuardRail::name);
  if (candidates.size() > 1 && phantoms != rails.end() && !phantoms->reference) {
    notes.emplace_back(
        "Phantom beats went unguarded: the music has no stretch without beats, so a value that flashes to talk would "
        "not be noticed. Add a recording of talk or room noise, with an empty label file.");
  }
  if (std::ranges::any_of(setup.tracks, &Track::model_labelled) && DifferInUseOfNetwork(candidates)) {
    notes.emplace_back(
        "Warning: the labels come from a relative of the neural tracker, and may flatter whichever side leans more on "
        "its network. Confirm a small gain on labels that a person has checked.");
  }
  return notes;
}

}  // namespace tactus
