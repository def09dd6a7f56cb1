#include "harness/experiment/procedure.h"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/errors.h"
#include "harness/base/text.h"

namespace tactus {
namespace {

constexpr double kMostPlannedTakes = 2e6;

void CheckCommonSetup(const Setup& setup) {
  if (setup.tracks.empty()) throw InputError("there is no track to play");
  if (setup.devices.empty()) throw InputError("there is no device to play to");
  const size_t simulated = std::ranges::count_if(setup.devices, &DeviceInfo::simulated);
  if (simulated != 0 && simulated != setup.devices.size()) {
    throw InputError("--ports names both simulated and real devices, whose results are never pooled");
  }
}

}  // namespace

double MeanWindowSeconds(const std::vector<Track>& tracks) {
  double total_s = 0;
  for (const Track& track : tracks) total_s += track.window.duration_s();
  return total_s / static_cast<double>(tracks.size());
}

std::unique_ptr<Procedure> MakeProcedure(const Setup& setup) {
  CheckCommonSetup(setup);
  std::unique_ptr<Procedure> procedure = InfoOf(setup.spec.kind).make(setup);
  const int plays = procedure->plan().plays;
  if (static_cast<double>(plays) * setup.devices.size() > kMostPlannedTakes) {
    throw InputError(fmt::format("{} plays on {} pass the limit of {:.0f} takes in one experiment", plays,
                                 Count(setup.devices.size(), "device"), kMostPlannedTakes));
  }
  return procedure;
}

}  // namespace tactus
