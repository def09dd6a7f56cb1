#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/experiment/procedure.h"
#include "harness/store/experiments.h"

// From a capture and a spec to the setup of a replay. All of these throw InputError for what cannot be replayed.

namespace tactus {

// The finished capture that experiment `id` is, or that it replayed. Its sound must not have been deleted.
ExperimentRow FindReplayableCapture(Database& database, ExperimentId id);
void RequireWholeSound(Database& database, ExperimentId capture);

// The capture that `--replay` makes first.
ExperimentSpec CaptureSpecFor(const ExperimentSpec& spec);

// The capture's devices as they would be with the firmware of this program.
std::vector<DeviceInfo> ReplayedDevices(const Setup& capture);

Terms ReplayTerms();

// Before anything is opened. `capture` is the one that `stored` began on, if it has begun.
void CheckReplayable(const Setup& stored, ExperimentId capture);

// With those devices, and the capture's tracks.
Setup MakeReplaySetup(const ExperimentSpec& spec, const Setup& capture);

// What the user should know before it starts: that the build differs, for one.
std::vector<std::string> ReplayNotes(const ExperimentSpec& spec, const Setup& capture);

}  // namespace tactus
