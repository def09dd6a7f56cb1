#include "harness/run/live/device_models.h"

#include <fmt/core.h>

#include "harness/base/errors.h"
#include "harness/store/models.h"

namespace tactus {

std::string KeepFoundModel(Database& database, const Rig& rig) {
  const std::optional<ModelFile> first = rig.FoundModel(0);
  for (size_t device = 1; device < rig.devices().size(); ++device) {
    if (rig.FoundModel(device) == first) continue;
    throw InputError(fmt::format("--as-found: {} and {} listen with different models; name one for all with --model",
                                 rig.devices()[0].id, rig.devices()[device].id));
  }
  return first ? KeepModel(database, *first) : "";
}

void RequireModelLoading(const ExperimentSpec& spec, std::span<const DeviceInfo> devices) {
  if (ModelsOf(spec).empty()) return;
  for (const DeviceInfo& device : devices) {
    if (device.capabilities.loads_models) continue;
    throw InputError(fmt::format("{} on {} cannot take a model: 'harness flash' installs a firmware that can",
                                 device.id, device.port));
  }
}

void NoteModelChanges(const ExperimentSpec& spec, std::span<const DeviceInfo> devices, Plan& plan) {
  for (const DeviceInfo& device : devices) {
    if (device.found_model == device.default_model || !spec.model.empty()) continue;
    plan.notes.push_back(fmt::format(
        "{} listens with model {}, which is set aside for the run and put back after it; --as-found would keep it.",
        device.id, device.found_model));
  }
  if (ModelsOf(spec).empty() || IsVirtual(spec.rig)) return;
  plan.notes.emplace_back(
      "A device that does not hold a model yet is sent it once, into spare flash. What it starts with is not changed.");
}

}  // namespace tactus
