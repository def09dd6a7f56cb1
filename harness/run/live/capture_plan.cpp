#include "harness/run/live/capture_plan.h"

#include <fmt/core.h>

#include <cmath>

#include "harness/base/errors.h"
#include "harness/base/text.h"
#include "harness/rig/replay/hosted_settings.h"
#include "harness/run/replay/captures.h"
#include "harness/run/replay/replay_setup.h"
#include "harness/run/replay/replay_speed.h"

namespace tactus {
namespace {

// Of the 32,000 bytes that a microphone gives in a second, FLAC leaves about this many of music in a room.
constexpr double kCapturedBytesPerSecond = 24'000;

}  // namespace

void RequireCapturingDevices(const std::vector<DeviceInfo>& devices) {
  for (const DeviceInfo& device : devices) {
    if (device.capabilities.captures_audio) continue;
    throw InputError(fmt::format(
        "{} on {} cannot capture: its firmware does not send what its microphone hears, as stock Blinky boards and "
        "Tactus 1.0.0 do not. 'harness flash' installs one that does; until then, leave out --replay and play live",
        device.id, device.port));
  }
}

std::filesystem::path FolderForSound(const Database& database) {
  return database.path().empty() ? std::filesystem::temp_directory_path() : database.path().parent_path();
}

void NoteCapture(const Setup& setup, const std::filesystem::path& folder, Plan& plan) {
  const double takes = plan.plays * static_cast<double>(setup.devices.size());
  const double bytes = takes * MeanWindowSeconds(setup.tracks) * kCapturedBytesPerSecond;
  plan.disk_bytes = std::llround(bytes);
  std::vector<std::string>& notes = plan.notes;
  notes.emplace_back(
      "A capture records the room, voices included. 'harness captures list' shows what is kept, and "
      "'harness captures delete' erases it.");
  notes.push_back(fmt::format("It takes about {} of disk space.", FormatBytes(bytes)));
  std::error_code unknown;
  const auto free_bytes = static_cast<double>(std::filesystem::space(folder, unknown).available);
  if (!unknown && free_bytes < bytes) {
    notes.back() += fmt::format(" Only {} is free: it will stop there, and can be resumed.", FormatBytes(free_bytes));
  }
  for (const DeviceInfo& device : setup.devices) {
    if (device.build == HostedFirmware().build) continue;
    notes.push_back(fmt::format("{} runs build {} and this program {}: its takes are valid only if the two hear alike.",
                                device.id, device.build, HostedFirmware().build));
  }
}

Plan PlanWithCapture(const Setup& setup, double play_s) {
  ExperimentSpec spec = setup.spec;
  spec.replay = true;
  spec.screen.clear();
  const Setup replayed = MakeReplaySetup(spec, setup);
  Plan plan = MakeProcedure(replayed)->plan();
  plan.capture_plays = static_cast<int>(setup.tracks.size()) * spec.repeats;
  plan.estimated_s = *plan.capture_plays * play_s + plan.plays * EstimateReplaySeconds(replayed, plan.typical);
  return plan;
}

void NoteReplaySaving(const Setup& setup, double play_s, Plan& plan) {
  if (InfoOf(setup.spec.kind).has_one_candidate) return;
  try {
    RequireCapturingDevices(setup.devices);
    const Plan replay = PlanWithCapture(setup, play_s);
    const double saved_s = plan.plays * play_s - replay.estimated_s;
    plan.notes.push_back(fmt::format("With --replay it would take {} and about {}, {}. That records the room.",
                                     Count(*replay.capture_plays, "play"), FormatDuration(replay.estimated_s),
                                     saved_s >= 1
                                         ? "and save up to " + FormatDuration(saved_s)
                                         : "which saves no time, but every configuration would hear the same sound"));
  } catch (const InputError&) {
    // The devices cannot capture, or a setting cannot be replayed.
  }
}

}  // namespace tactus
