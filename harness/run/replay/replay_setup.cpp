#include "harness/run/replay/replay_setup.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <set>
#include <utility>

#include "harness/base/errors.h"
#include "harness/base/text.h"
#include "harness/experiment/baseline.h"
#include "harness/library/find_tracks.h"
#include "harness/library/follow_tracks.h"
#include "harness/rig/replay/hosted_settings.h"
#include "harness/run/stored_experiment.h"
#include "harness/store/sounds.h"

namespace tactus {
namespace {

// Every setting that affects hearing, as the devices of the capture held it.
Configuration CapturedSettings(const Setup& capture) {
  return WithDefaults(capture.settings, ParseAssignments(capture.settings, capture.spec.set));
}

void RefuseGainSettings(const ExperimentSpec& spec, const Setup& capture) {
  const SettingsTable& table = HostedFirmware().settings;
  const Configuration captured = CapturedSettings(capture);
  std::set<std::string> refused;
  for (const SettingInfo& setting : table) {
    if (IsVariedByName(spec, setting)) refused.insert(setting.name);
  }
  for (const auto& [name, value] : ParseAssignments(table, spec.set)) {
    if (!captured.contains(name) || captured.at(name) != value) refused.insert(name);
  }
  std::erase_if(refused, [](const std::string& name) { return !SteersMicrophoneGain(name); });
  if (refused.empty()) return;
  throw InputError(fmt::format(
      "{} cannot be replayed: {} the microphone's hardware gain, which a capture has fixed. Measure {} with live plays",
      Join(std::vector(refused.begin(), refused.end()), ", "), refused.size() == 1 ? "it steers" : "they steer",
      refused.size() == 1 ? "it" : "them"));
}

void RefuseWhatTheCaptureFixed(const ExperimentSpec& spec, const ExperimentSpec& captured) {
  const auto require = [](bool holds, std::string_view flag) {
    if (!holds) throw InputError(fmt::format("{} cannot be changed in a replay: give it to 'harness capture'", flag));
  };
  require(!spec.library.start_s || spec.library.start_s == captured.library.start_s, "--start");
  require(!spec.library.duration_s || spec.library.duration_s == captured.library.duration_s, "--duration");
  require(!spec.library.sample || spec.library.sample == captured.library.sample, "--sample");
  require(!spec.rig.gain || spec.rig.gain == captured.rig.gain, "--gain");
  require(spec.rig.sim_faults.empty() || spec.rig.sim_faults == captured.rig.sim_faults, "--sim-fault");
  require(spec.rig.room == RigOptions().room || spec.rig.room == captured.rig.room, "--room");
  require(spec.rig.noise.empty() || spec.rig.noise == captured.rig.noise, "--noise");
  require(!spec.rig.noise_level_db || spec.rig.noise_level_db == captured.rig.noise_level_db, "--noise-level");
  require(!spec.rig.as_found || captured.rig.as_found, "--as-found");
  require(spec.rig.volume == RigOptions().volume || spec.rig.volume == captured.rig.volume, "--volume");
}

std::vector<Track> ChosenTracks(const LibraryOptions& wanted, const Setup& capture) {
  std::vector<std::string> ids;
  ids.reserve(capture.tracks.size());
  for (const Track& track : capture.tracks) ids.push_back(track.id);
  for (const Track& track : capture.tracks) {
    if (!track.recording.empty()) ids.push_back(track.recording);
  }
  const bool takes_all = wanted.track_ids.empty() || wanted.track_ids == capture.spec.library.track_ids;
  const std::set<std::string> chosen = ResolveTrackIds(takes_all ? ids : wanted.track_ids, ids, "the capture");
  std::vector<Track> tracks = capture.tracks;
  std::erase_if(tracks,
                [&](const Track& track) { return !chosen.contains(track.id) && !chosen.contains(track.recording); });
  return tracks;
}

// The capture's own folders may be on another machine, and then its stored labels stand.
void UseLabelsOfToday(Setup& setup, const Setup& capture) {
  const LibraryOptions& library = setup.spec.library;
  // A capture that was resumed has not played those that had been rejected by then.
  std::erase_if(setup.tracks, [&](const Track& track) {
    if (track.rejected())
      setup.remarks.push_back({track.id, "it had been rejected when the capture was last scored", true});
    return track.rejected();
  });
  const Relabelling relabelling =
      RelabelTracks(setup.tracks, library, library.labels_dir != capture.spec.library.labels_dir);
  setup.remarks = relabelling.After(std::move(setup.remarks), {});
  std::erase_if(setup.tracks, std::mem_fn(&Track::rejected));
  if (setup.tracks.empty()) throw InputError("the labels of all these tracks have been rejected");
}

// So that what is stored says how the sound was made.
ExperimentSpec WithConditionsOf(const ExperimentSpec& captured, ExperimentSpec spec) {
  const RigOptions own = std::exchange(spec.rig, captured.rig);
  spec.rig.ports = own.ports;
  spec.rig.seed = own.seed;
  const LibraryOptions chosen = std::exchange(spec.library, captured.library);
  if (!chosen.track_ids.empty()) spec.library.track_ids = chosen.track_ids;
  if (!chosen.labels_dir.empty()) spec.library.labels_dir = chosen.labels_dir;
  spec.repeats = captured.repeats;
  return spec;
}

}  // namespace

ExperimentRow FindReplayableCapture(Database& database, ExperimentId id) {
  ExperimentRow row = FindExperiment(database, id);
  if (row.capture_id) row = FindExperiment(database, *row.capture_id);
  if (!IsCapture(row)) {
    throw InputError(fmt::format("experiment {} is not a capture; 'harness captures list' shows those", id));
  }
  if (row.status != status::kFinished) {
    throw InputError(
        fmt::format("capture {0} is {1}; it must be finished first: harness resume {0}", row.id, row.status));
  }
  RequireWholeSound(database, row.id);
  return row;
}

void RequireWholeSound(Database& database, ExperimentId capture) {
  if (!HasWholeSound(database, capture))
    throw InputError(fmt::format("the sound of capture {} has been deleted", capture));
}

ExperimentSpec CaptureSpecFor(const ExperimentSpec& spec) {
  ExperimentSpec capture;
  capture.kind = Kind::kCapture;
  capture.rig = spec.rig;
  capture.library = spec.library;
  capture.repeats = spec.repeats;
  capture.set = spec.set;
  capture.model = spec.model;
  return capture;
}

std::vector<DeviceInfo> ReplayedDevices(const Setup& capture) {
  const DeviceInfo& hosted = HostedFirmware();
  std::vector<DeviceInfo> devices = capture.devices;
  for (DeviceInfo& device : devices) {
    device.build = hosted.build;
    device.commit = hosted.commit;
    device.settings_version = hosted.settings_version;
    device.settings = hosted.settings;
    device.found = hosted.found;
    for (const SettingInfo& setting : capture.settings) {
      const auto kept = setting.kept_as_found.find(device.id);
      if (kept != setting.kept_as_found.end() && device.found.contains(setting.name))
        device.found[setting.name] = kept->second;
    }
  }
  return devices;
}

Terms ReplayTerms() {
  Terms terms{.repeats_sound = true, .trials_are_cheap = true};
  for (const SettingInfo& setting : HostedFirmware().settings) {
    if (SteersMicrophoneGain(setting.name)) terms.fixed_settings.push_back(setting.name);
  }
  return terms;
}

void CheckReplayable(const Setup& stored, ExperimentId capture) {
  const ExperimentSpec& spec = stored.spec;
  if (InfoOf(spec.kind).keeps_sound) throw InputError("a capture needs devices to listen with, and cannot be a replay");
  if (spec.listen_s) throw InputError("only 'harness capture' can --listen");
  if (!spec.screen.empty()) throw InputError("--screen saves real plays, and a replay has none to save: leave it out");
  if (stored.devices.empty() || stored.devices.front().build == HostedFirmware().build) return;
  throw InputError(
      fmt::format("build {} began this replay, and this program is build {}; start a new one with --ports replay:{}",
                  stored.devices.front().build, HostedFirmware().build, capture));
}

Setup MakeReplaySetup(const ExperimentSpec& spec, const Setup& capture) {
  if (capture.spec.listen_s) {
    throw InputError(
        "nothing was played in that capture, and a replay needs music to score. 'harness learn' can use it as a crowd");
  }
  RefuseGainSettings(spec, capture);
  Setup setup{spec, capture.tracks, ReplayedDevices(capture), HostedFirmware().settings, {}, ReplayTerms()};
  if (!spec.replay) {
    RefuseWhatTheCaptureFixed(spec, capture.spec);
    setup.spec = WithConditionsOf(capture.spec, spec);
    setup.tracks = ChosenTracks(spec.library, capture);
    if (spec.kind != Kind::kCheck) UseLabelsOfToday(setup, capture);
  }
  if (setup.spec.rig.as_found && spec.model.empty()) setup.spec.model = capture.spec.model;
  AdoptFoundValues(setup.spec, setup.devices, setup.settings);
  return setup;
}

std::vector<std::string> ReplayNotes(const ExperimentSpec& spec, const Setup& capture) {
  std::vector<std::string> notes;
  const DeviceInfo& hosted = HostedFirmware();
  const auto other =
      std::ranges::find_if(capture.devices, [&](const auto& device) { return device.build != hosted.build; });
  if (other != capture.devices.end() && !TestsOtherFirmware(spec)) {
    notes.push_back(
        fmt::format("The build differs: {} made the capture, and {} replays it.", other->build, hosted.build));
  }
  if (spec.replay) return notes;
  if (!capture.spec.set.empty() && capture.spec.set != spec.set) {
    notes.push_back(
        fmt::format("The capture was made with --set {}. A replay starts from the defaults, but for the gain.",
                    Join(capture.spec.set, ",")));
  }
  if (!capture.spec.model.empty() && spec.model.empty() && !capture.spec.rig.as_found) {
    notes.push_back(fmt::format("The capture was made with --model {}. A replay starts from the firmware's own.",
                                capture.spec.model));
  }
  if (spec.repeats != 1 && spec.repeats != capture.spec.repeats) {
    notes.push_back(fmt::format("A replay has the capture's {}: the same sound would only give the same events again.",
                                Count(capture.spec.repeats, "repeat")));
  }
  if (!spec.library.music_dir.empty() && spec.library.music_dir != capture.spec.library.music_dir) {
    notes.emplace_back("--music is not read: a replay has the capture's tracks.");
  }
  return notes;
}

}  // namespace tactus
