#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "harness/base/json_fwd.h"
#include "harness/run/stored_experiment.h"

// What an experiment left out, and why.

namespace tactus {

// All that was left out for one reason.
struct Omission {
  enum class What : uint8_t { kTracks, kDevices, kTakes };

  What what = What::kTracks;
  size_t count = 0;
  std::vector<std::string> names;  // of the tracks or the devices; for takes, of the device that made them
  std::string text;                // a sentence, with the reason
};

std::vector<Omission> FindOmissions(Database& database, const StoredExperiment& experiment);
void to_json(Json& json, const Omission& omission);

// On the experiment's tracks, and for a replay on those of its capture.
std::vector<TrackRemark> RemarksOn(Database& database, const ExperimentRow& row);

}  // namespace tactus
