#include "harness/run/live/live_setup.h"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/errors.h"
#include "harness/base/log.h"
#include "harness/experiment/baseline.h"
#include "harness/library/follow_tracks.h"
#include "harness/library/listening.h"
#include "harness/run/given_parts.h"
#include "harness/run/live/device_changes.h"
#include "harness/run/live/device_checks.h"
#include "harness/score/matching.h"

namespace tactus {
namespace {

constexpr int kMostRepeats = 1000;

std::vector<Track> ScorableTracks(std::vector<Track> tracks, std::vector<TrackRemark>& remarks) {
  const auto too_short = [](const Track& track) { return track.window.duration_s() <= kUnscoredLeadS; };
  const std::string reason = fmt::format("the first {} s of a play are not scored", kUnscoredLeadS);
  if (std::ranges::all_of(tracks, too_short)) throw InputError(reason + ", and no track would play for longer");
  for (const Track& track : tracks) {
    if (!too_short(track)) continue;
    remarks.push_back({track.id, "it is too short: " + reason, true});
    LogWarning(
        fmt::format("{} is skipped: it would play for {:.1f} s, and {}", track.id, track.window.duration_s(), reason));
  }
  std::erase_if(tracks, too_short);
  return tracks;
}

void CheckListening(const ExperimentSpec& spec) {
  constexpr double kLongestListeningS = 3600;
  const double listen_s = spec.listen_s.value_or(0);
  const LibraryOptions& music = spec.library;
  if (!InfoOf(spec.kind).keeps_sound) throw InputError("only 'harness capture' can --listen");
  if (!(listen_s >= 1 && listen_s <= kLongestListeningS))
    throw InputError(fmt::format("--listen takes 1 to {} seconds, not {}", kLongestListeningS, listen_s));
  if (!music.music_dir.empty() || !music.labels_dir.empty() || !music.track_ids.empty() || music.sample ||
      music.start_s || music.duration_s) {
    throw InputError(
        "--listen plays nothing: leave out --music, --labels, --patterns, --sample, --start and --duration");
  }
}

}  // namespace

Setup MakeSetup(const ExperimentSpec& spec, const std::vector<DeviceInfo>& devices, const std::stop_token& stop) {
  if (spec.repeats < 1 || spec.repeats > kMostRepeats) {
    throw InputError(fmt::format("--repeats must be from 1 to {}, not {}", kMostRepeats, spec.repeats));
  }
  Setup setup{spec, {}, devices, CommonSettings(devices)};
  AdoptFoundValues(spec, devices, setup.settings);
  ParseAssignments(setup.settings, spec.set);  // a slip of the pen should not wait for the music to be read
  CheckFlashWritesAllowed(setup, devices);
  if (spec.listen_s) {
    CheckListening(spec);
    setup.tracks = {ListeningTrack(*spec.listen_s)};
    return setup;
  }
  LibraryOptions library = spec.library;
  library.seed = spec.rig.seed;
  setup.tracks = ScorableTracks(LoadLibrary(library, stop, &setup.remarks), setup.remarks);
  return setup;
}

Setup MakeCheckSetup(const Setup& given, const std::vector<DeviceInfo>& devices, const std::stop_token& stop) {
  Setup setup = given;
  setup.devices = devices;
  setup.settings = CommonSettings(devices);
  AdoptFoundValues(setup.spec, devices, setup.settings);
  ParseAssignments(setup.settings, setup.spec.set);
  CheckFlashWritesAllowed(setup, devices);
  const std::vector<FollowedTrack> followed = FollowTracks(setup.tracks, setup.spec.library, stop);
  for (size_t i = 0; i < followed.size(); ++i) {
    Track& track = setup.tracks[i];
    if (track.rejected()) continue;
    if (followed[i].audio != FollowedTrack::Audio::kPresent)
      throw InputError(fmt::format("the sound of {} is not what the baseline heard; make a new baseline", track.id));
    track.audio_path = followed[i].track.audio_path;
  }
  RemarkOnBaselineLabels(setup, followed);
  return setup;
}

}  // namespace tactus
