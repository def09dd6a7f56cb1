#include "harness/service/job_run.h"

#include <fmt/core.h>

#include "harness/base/errors.h"
#include "harness/base/log.h"
#include "harness/device/device_error.h"
#include "harness/run/absences.h"
#include "harness/run/stored_experiment.h"
#include "harness/service/job_request.h"
#include "harness/service/rig_wait.h"
#include "harness/sound/alsa_pcm.h"

namespace tactus {
namespace {

// A sound card or a board that is just being set up can vanish between one look and the next.
constexpr int kMostStartsOnAUsableRig = 3;

RigNeeds NeedsOfJob(Database& database, ExperimentId id) {
  const Setup setup = FindSetup(database, FindExperiment(database, id));
  return {setup.spec.rig, ExpectedDevices(database, id, setup.devices), setup.devices.empty(), !setup.spec.listen_s};
}

void PlayJob(Database& database, ExperimentId id, const std::vector<std::string>& ports, const JobObserver& observer,
             const std::stop_token& stop) {
  RefuseOutsidePrograms(SpecOf(FindExperiment(database, id)));  // whoever may write the database could queue one
  Session session(database, id, ports, stop);
  LogInfo(fmt::format("Experiment {} starts: {}", id, session.plan().title));
  session.Run(observer.session, stop);
  LogInfo(fmt::format("Experiment {} is finished: {}", id, FindExperiment(database, id).summary));
}

bool IsFailureOfEquipment(const std::exception& error) {
  return dynamic_cast<const SoundError*>(&error) != nullptr || dynamic_cast<const DeviceError*>(&error) != nullptr;
}

void Requeue(Database& database, ExperimentId id) {
  try {
    if (FindExperiment(database, id).status == status::kFailed) SetStatus(database, id, status::kQueued);
  } catch (const std::exception& also) {
    // As on a full disk. The job's own error matters more.
    LogWarning(fmt::format("could not put experiment {} back in the queue: {}", id, also.what()));
  }
}

}  // namespace

void RunJobToEnd(Database& database, RigKeeper& rig, ExperimentId id, const JobObserver& observer,
                 const std::stop_token& stop) {
  const RigOptions options = NeedsOfJob(database, id).options;
  const RigGate::Pass pass = rig.ReserveForJob(options, stop);
  if (IsVirtual(options)) return PlayJob(database, id, {}, observer, stop);

  const auto announce = [&](const std::string& awaited) {
    LogWarning(fmt::format("experiment {} is waiting for {}", id, awaited));
    observer.waiting(awaited);
  };
  for (int starts = 1;;) {
    const std::vector<std::string> ports = AwaitRig(NeedsOfJob(database, id), announce, stop);
    observer.waiting("");
    try {
      return PlayJob(database, id, ports, observer, stop);
    } catch (const Interrupted&) {
      throw;
    } catch (const std::exception& error) {
      // First, so that a kill or a power cut during the look at the rig leaves it in the queue.
      Requeue(database, id);
      // Whatever the error says, a rig that has gone explains it.
      const bool is_usable = IsRigUsable(NeedsOfJob(database, id), stop);
      if (is_usable && (!IsFailureOfEquipment(error) || ++starts > kMostStartsOnAUsableRig)) throw;
      LogWarning(fmt::format("experiment {} will be taken up again: {}", id, error.what()));
    }
  }
}

}  // namespace tactus
