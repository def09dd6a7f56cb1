#include "harness/experiment/session.h"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/log.h"
#include "harness/experiment/absences.h"
#include "harness/experiment/baseline.h"
#include "harness/experiment/device_changes.h"
#include "harness/experiment/device_checks.h"
#include "harness/experiment/replay/capture_plan.h"
#include "harness/experiment/replay/replay_runner.h"
#include "harness/experiment/replay/replay_setup.h"
#include "harness/experiment/replay/replay_speed.h"
#include "harness/experiment/rig_runner.h"
#include "harness/score/matching.h"
#include "harness/store/provenance.h"
#include "harness/store/sql.h"
#include "harness/store/track_remarks.h"

namespace tactus {
namespace {

constexpr int kMostRepeats = 1000;

void CheckSameAudio(const Setup& setup, const std::stop_token& stop) {
  LibraryOptions options = setup.spec.library;
  options.sample.reset();
  options.skip_bad = false;
  options.track_ids.clear();
  for (const Track& track : setup.tracks) options.track_ids.push_back(track.id);
  for (const Track& now : LoadLibrary(options, stop)) {
    const auto before = std::ranges::find(setup.tracks, now.id, &Track::id);
    if (before == setup.tracks.end() || before->audio_hash != now.audio_hash) {
      throw InputError(fmt::format("the audio of {} has changed since the experiment began; start a new one", now.id));
    }
  }
}

std::vector<Track> ScorableTracks(std::vector<Track> tracks) {
  const auto too_short = [](const Track& track) { return track.window.duration_s() <= kUnscoredLeadS; };
  const std::string reason = fmt::format("the first {} s of a play are not scored", kUnscoredLeadS);
  if (std::ranges::all_of(tracks, too_short)) throw InputError(reason + ", and no track would play for longer");
  for (const Track& track : tracks) {
    if (too_short(track))
      LogWarning(fmt::format("{} is skipped: it would play for {:.1f} s, and {}", track.id, track.window.duration_s(),
                             reason));
  }
  std::erase_if(tracks, too_short);
  return tracks;
}

}  // namespace

Session::Session(Database& database, const ExperimentSpec& spec, const std::stop_token& stop)
    : database_(database), memory_(database) {
  PrepareNew(spec, stop);
}

Session::Session(Database& database, ExperimentId id, const std::vector<std::string>& ports,
                 const std::stop_token& stop)
    : database_(database), memory_(database), id_(id) {
  claim_ = ClaimExperiment(database, FindExperiment(database, id).id);
  const ExperimentRow row = FindExperiment(database, id);  // again, now that nobody else can change it
  if (row.status == status::kFinished) throw InputError(fmt::format("experiment {} is already finished", id));
  setup_ = FindSetup(database, row);
  has_begun_ = !setup_.devices.empty();
  capture_id_ = row.capture_id;
  if (capture_id_) {
    PrepareReplay(setup_.spec, ports, stop);
    return;
  }
  if (row.kind == kCaptureKind) RequireWholeSound(database, id);
  if (!ports.empty()) setup_.spec.rig.ports = ports;
  has_begun_ ? PrepareToResume(stop) : PrepareNew(setup_.spec, stop);
}

Session::~Session() = default;

void Session::PrepareNew(const ExperimentSpec& spec, const std::stop_token& stop) {
  if (IsReplay(spec)) return PrepareReplay(spec, {}, stop);
  rig_ = OpenRig(spec.rig, memory_);
  if (spec.kind == kCaptureKind) RequireCapturingDevices(rig_->devices());
  setup_ = MakeSetup(spec, rig_->devices(), stop);
  PrepareProcedure();
}

void Session::PrepareToResume(const std::stop_token& stop) {
  rig_ = OpenRig(setup_.spec.rig, memory_);
  CheckSameDevices(setup_.devices, rig_->devices());
  CheckStillAsFound(setup_, rig_->devices());
  CheckFlashWritesAllowed(setup_, rig_->devices());
  CheckSameAudio(setup_, stop);
  PrepareProcedure();
}

void Session::PrepareProcedure() {
  procedure_ = MakeProcedure(setup_);
  plan_ = procedure_->plan();
  const double music_s = MeanWindowSeconds(setup_.tracks);
  play_s_ = rig_ ? rig_->EstimatePlaySeconds(music_s) : EstimateReplaySeconds(*procedure_, setup_, music_s);
  if (!rig_) return PlanAroundCapture();
  NoteDeviceChanges(setup_, rig_->devices(), plan_);
  if (setup_.spec.kind == kCaptureKind) NoteCapture(setup_, FolderForSound(database_), plan_);
  if (!has_begun_) NoteReplaySaving(setup_, play_s_, plan_);
  if (plan_.screening_plays == 0) return;
  RigOptions options = setup_.spec.rig;
  options.ports = {setup_.spec.screen};
  options.sim_faults.clear();
  screen_rig_ = OpenRig(options, memory_);
}

double Session::EstimateSeconds() const {
  const double music_s = MeanWindowSeconds(setup_.tracks);
  const double screening_s = screen_rig_ ? plan_.screening_plays * screen_rig_->EstimatePlaySeconds(music_s) : 0;
  return screening_s + (capture_ ? capture_->EstimateSeconds() : 0) + plan_.plays * play_s_;
}

ExperimentId Session::Run(const SessionObserver& observer, const std::stop_token& stop) {
  if (stop.stop_requested()) throw Interrupted();
  Begin("cli");
  try {
    if (capture_) FinishCapture(observer, stop);
    PlayMissing(observer, stop);
    if (!HasValidTake(database_, *id_)) throw std::runtime_error("every play was invalid");
    SaveReport(database_, *id_, procedure_->Report({database_, *id_}));
    SetStatus(database_, *id_, status::kFinished);
  } catch (const Interrupted&) {
    EndEarly(status::kInterrupted, "");
    throw;
  } catch (const std::exception& error) {
    EndEarly(status::kFailed, error.what());
    throw;
  }
  return *id_;
}

void Session::Begin(const std::string& origin) {
  WriteTransaction transaction(database_);
  if (!id_) {
    id_ = QueueExperiment(database_, setup_.spec, origin);
    claim_ = ClaimExperiment(database_, *id_);
  }
  const std::span<const DeviceInfo> begun_with = has_begun_ ? setup_.devices : std::span<const DeviceInfo>();
  RecordAbsences(database_, *id_, ExpectedDevices(database_, *id_, begun_with), devices());
  if (!has_begun_) {
    SaveProvenance(database_, *id_, {setup_.tracks, setup_.devices, setup_.settings}, plan_.title, plan_.plays);
    SaveTrackRemarks(database_, *id_, setup_.remarks);
    if (!rig_) BeginReplay();
  }
  SetStatus(database_, *id_, status::kRunning);
  transaction.commit();
  has_begun_ = true;
}

void Session::PlayMissing(const SessionObserver& observer, const std::stop_token& stop) {
  const ExperimentRow row = FindExperiment(database_, *id_);
  ProgressMeter meter(
      {*id_, row.plays + row.screening_plays, plan_.plays + plan_.screening_plays, 0, "", capture_id_.has_value()},
      {plan_.plays - row.plays, MeanWindowSeconds(setup_.tracks), play_s_}, observer.progress);
  if (capture_id_) {
    const auto on_plays = [&](size_t track, int plays) { meter.AddPlays(setup_.tracks[track], plays); };
    ReplayRunner runner(database_, *id_, setup_, {*capture_id_, replayed_devices_, on_plays, stop});
    return procedure_->Run(runner, nullptr);
  }

  Ledger ledger(database_, *id_, [&](const Take& take, bool screening) {
    const Track& track = setup_.tracks[take.trial.track];
    screening ? meter.AddScreeningPlay(track) : meter.AddPlays(track, 1);
  });
  RigRunner::Options options{false, observer.live, stop};
  if (setup_.spec.kind == kCaptureKind) options.capture_folder = FolderForSound(database_);
  RigRunner runner(*rig_, setup_, ledger, options);
  std::optional<RigRunner> screen;
  if (screen_rig_) screen.emplace(*screen_rig_, setup_, ledger, RigRunner::Options{true, nullptr, stop});
  procedure_->Run(runner, screen ? &*screen : nullptr);
}

void Session::EndEarly(std::string_view new_status, const std::string& error) {
  try {
    SetStatus(database_, *id_, new_status, error);
  } catch (const std::exception& also) {
    // The first error matters more, and an experiment left running reads as interrupted once its claim is gone.
    LogWarning(fmt::format("could not mark experiment {} as {}: {}", *id_, new_status, also.what()));
  }
}

ExperimentId QueueExperiment(Database& database, const ExperimentSpec& spec, const std::string& origin,
                             const std::string& title) {
  ExperimentRow row;
  row.kind = spec.kind;
  row.origin = origin;
  row.title = title;
  row.simulated = IsVirtual(spec.rig);
  row.spec_json = DumpJson(WithResolvedPaths(spec));
  return AddExperiment(database, row);
}

double MeanWindowSeconds(const std::vector<Track>& tracks) {
  double total_s = 0;
  for (const Track& track : tracks) total_s += track.window.duration_s();
  return total_s / static_cast<double>(tracks.size());
}

Setup MakeSetup(const ExperimentSpec& spec, const std::vector<DeviceInfo>& devices, const std::stop_token& stop) {
  if (spec.repeats < 1 || spec.repeats > kMostRepeats) {
    throw InputError(fmt::format("--repeats must be from 1 to {}, not {}", kMostRepeats, spec.repeats));
  }
  Setup setup{spec, {}, devices, CommonSettings(devices)};
  AdoptFoundValues(spec, devices, setup.settings);
  ParseAssignments(setup.settings, spec.set);  // a slip of the pen should not wait for the music to be read
  CheckFlashWritesAllowed(setup, devices);
  LibraryOptions library = spec.library;
  library.seed = spec.rig.seed;
  setup.tracks = ScorableTracks(LoadLibrary(library, stop, &setup.remarks));
  return setup;
}

Setup FindSetup(Database& database, const ExperimentRow& row) {
  Provenance found = LoadProvenance(database, row.id).value_or(Provenance());
  return {ParseJson(row.spec_json, "stored spec").get<ExperimentSpec>(), std::move(found.tracks),
          std::move(found.devices), std::move(found.settings)};
}

Setup LoadSetup(Database& database, ExperimentId id) {
  Setup setup = FindSetup(database, FindExperiment(database, id));
  if (setup.devices.empty()) throw InputError(fmt::format("experiment {} has not started", id));
  return setup;
}

}  // namespace tactus
