#include "harness/run/live/live_runner.h"

#include <optional>
#include <utility>

#include "harness/experiment/baseline.h"
#include "harness/fleet/flash/flashing_rig.h"
#include "harness/library/follow_tracks.h"
#include "harness/run/given_parts.h"
#include "harness/run/live/capture_plan.h"
#include "harness/run/live/device_changes.h"
#include "harness/run/live/device_checks.h"
#include "harness/run/live/device_models.h"
#include "harness/run/live/live_setup.h"
#include "harness/run/live/rig_takes.h"
#include "harness/store/stored_rig_memory.h"

namespace tactus {
namespace {

class LiveRunner final : public Runner {
 public:
  LiveRunner(Database& database, Setup stored, const std::stop_token& stop)
      : database_(database),
        memory_(database),
        setup_(std::move(stored)),
        is_new_(setup_.devices.empty()),
        keeps_sound_(InfoOf(setup_.spec.kind).keeps_sound) {
    OpenOwnRig();
    const std::vector<DeviceInfo>& present = rig_->devices();
    RequireModelLoading(setup_.spec, present);
    if (is_new_) {
      if (setup_.spec.rig.as_found && setup_.spec.model.empty()) setup_.spec.model = KeepFoundModel(database, *rig_);
      if (keeps_sound_) RequireCapturingDevices(present);
      setup_ = setup_.reference ? MakeCheckSetup(setup_, present, stop)
                                : WithGivenParts(MakeSetup(setup_.spec, present, stop), setup_);
      return;
    }
    CheckSameDevices(setup_.devices, present);
    CheckStillAsFound(setup_, present);
    CheckFlashWritesAllowed(setup_, present);
    if (!setup_.spec.listen_s) FindAudioAgain(setup_.tracks, setup_.spec.library, stop);
  }

  const Setup& setup() const override { return setup_; }
  const std::vector<DeviceInfo>& devices() const override { return rig_->devices(); }

  double Prepare(Plan& plan) override {
    const double music_s = MeanWindowSeconds(setup_.tracks);
    const double play_s = rig_->EstimatePlaySeconds(music_s);
    plan.estimated_s += plan.plays * play_s;
    NoteDeviceChanges(setup_, devices(), plan);
    NoteModelChanges(setup_.spec, devices(), plan);
    if (keeps_sound_) NoteCapture(setup_, FolderForSound(database_), plan);
    plan.flash_writes += flashing_.most_writes;
    plan.notes.insert(plan.notes.end(), flashing_.notes.begin(), flashing_.notes.end());
    if (is_new_ && !setup_.reference && setup_.images.empty()) NoteReplaySaving(setup_, play_s, plan);
    if (plan.screening_plays > 0) {
      RigOptions options = setup_.spec.rig;
      options.ports = {setup_.spec.screen};
      options.sim_faults.clear();
      screen_rig_ = OpenRig(options, memory_);
      plan.estimated_s += plan.screening_plays * screen_rig_->EstimatePlaySeconds(music_s);
    }
    return play_s;
  }

  void Run(const Procedure& procedure, const RunContext& context) override {
    Ledger ledger(database_, context.id, [&](const Take& take, bool screening) {
      const Track& track = setup_.tracks[take.trial.track];
      screening ? context.meter.AddScreeningPlay(track) : context.meter.AddPlays(track, 1);
    });
    RigTakes::Options options{false, context.live, context.stop};
    if (keeps_sound_) options.capture_folder = FolderForSound(database_);
    ModelCache models(database_);
    RigTakes takes(*rig_, setup_, ledger, models, options);
    std::optional<RigTakes> screen;
    if (screen_rig_)
      screen.emplace(*screen_rig_, setup_, ledger, models, RigTakes::Options{true, nullptr, context.stop});
    procedure.Run({takes, screen ? &*screen : nullptr});
  }

 private:
  void OpenOwnRig() {
    RigOptions options = setup_.spec.rig;
    const bool is_virtual = IsVirtual(options);
    if (!is_virtual) PutBackFirmware(database_);
    if (is_virtual && !setup_.images.empty()) {
      // Only a check comes here with an image, which then takes the place of each of its baseline's devices.
      options.ports.assign(setup_.reference->devices.size(), "emu:" + setup_.spec.image);
    }
    if (is_virtual || setup_.images.empty()) {
      rig_ = OpenRig(options, memory_);
      return;
    }
    const bool needs_own_firmware = !setup_.reference && setup_.images.size() == 1;
    flashing_ = OpenFlashingRig(database_, {options, setup_.images, needs_own_firmware,
                                            [this](const RigOptions& now) { return OpenRig(now, memory_); }});
    rig_ = std::move(flashing_.rig);
  }

  Database& database_;
  StoredRigMemory memory_;
  Setup setup_;
  bool is_new_;
  bool keeps_sound_;
  FlashingRig flashing_;  // what it said of the writes, if it has images
  std::unique_ptr<Rig> rig_;
  std::unique_ptr<Rig> screen_rig_;
};

}  // namespace

std::unique_ptr<Runner> OpenLiveRunner(Database& database, Setup stored, const std::stop_token& stop) {
  return std::make_unique<LiveRunner>(database, std::move(stored), stop);
}

Plan PlanOnKnownDevices(const ExperimentSpec& spec, const std::vector<DeviceInfo>& devices,
                        const std::stop_token& stop) {
  RequireModelLoading(spec, devices);
  const Setup setup = MakeSetup(spec, devices, stop);
  const double play_s = MeanWindowSeconds(setup.tracks) + kSecondsBetweenPlays;
  if (spec.replay) return PlanWithCapture(setup, play_s);
  Plan plan = MakeProcedure(setup)->plan();
  NoteDeviceChanges(setup, devices, plan);
  plan.estimated_s = plan.plays * play_s;
  return plan;
}

}  // namespace tactus
