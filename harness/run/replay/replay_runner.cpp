#include "harness/run/replay/replay_runner.h"

#include <utility>

#include "harness/base/errors.h"
#include "harness/experiment/contest/candidates.h"
#include "harness/run/given_parts.h"
#include "harness/run/replay/replay_setup.h"
#include "harness/run/replay/replay_speed.h"
#include "harness/run/replay/replayed_takes.h"

namespace tactus {
namespace {

class ReplayRunner final : public Runner {
 public:
  ReplayRunner(Database& database, Setup stored, const Setup& capture)
      : database_(database), setup_(std::move(stored)), devices_(ReplayedDevices(capture)) {
    ExperimentSpec spec = setup_.spec;
    if (NamesCapture(spec)) spec.replay = false;
    if (setup_.devices.empty()) {
      setup_ = WithGivenParts(MakeReplaySetup(spec, capture), setup_);
      if (setup_.reference) RemarkOnBaselineLabels(setup_, TracksToday());
    }
    notes_ = ReplayNotes(spec, capture);
  }

  const Setup& setup() const override { return setup_; }
  const std::vector<DeviceInfo>& devices() const override { return devices_; }

  double Prepare(Plan& plan) override {
    const double play_s = EstimateReplaySeconds(setup_, plan.typical);
    plan.estimated_s += plan.plays * play_s;
    plan.capture_plays = 0;
    plan.notes = Joined(std::move(plan.notes), notes_);
    return play_s;
  }

  void Run(const Procedure& procedure, const RunContext& context) override {
    const auto on_plays = [&](size_t track, int plays) { context.meter.AddPlays(setup_.tracks[track], plays); };
    const ExperimentId capture = FindExperiment(database_, context.id).capture_id.value();
    ReplayedTakes takes(database_, context.id, setup_, {capture, devices_, on_plays, context.stop});
    procedure.Run({takes});
    takes.RequireWorkingPrograms(1);
  }

 private:
  // A check of a capture needs no music, so a folder that cannot be read does not stop it.
  std::vector<FollowedTrack> TracksToday() const {
    try {
      return FollowTracks(setup_.tracks, setup_.spec.library);
    } catch (const InputError&) {
      return {};
    }
  }

  Database& database_;
  Setup setup_;
  std::vector<DeviceInfo> devices_;
  std::vector<std::string> notes_;
};

}  // namespace

std::unique_ptr<Runner> OpenReplayRunner(Database& database, Setup stored, const Setup& capture) {
  return std::make_unique<ReplayRunner>(database, std::move(stored), capture);
}

}  // namespace tactus
