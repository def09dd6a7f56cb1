#include "harness/fleet/model_setting.h"

#include <fmt/core.h>

#include "harness/device/device_error.h"
#include "harness/store/models.h"
#include "harness/store/promotions.h"

namespace tactus {

Fleet WithModelSetting(Fleet fleet) {
  for (FleetMember& member : fleet) {
    if (!member.info.capabilities.loads_models) continue;
    SettingInfo& setting = member.info.settings.emplace_back();
    setting.name = kModelSetting;
    setting.type = SettingInfo::Type::kChoice;
    setting.default_value = member.info.default_model;
  }
  return fleet;
}

void ApplyWithModel(Database& database, DeviceClient& client, Configuration values) {
  if (client.info().capabilities.loads_models && values.contains(kModelSetting)) {
    const std::string id = values.extract(kModelSetting).mapped();
    if (!client.UseHeldModel(id)) {
      const std::optional<ModelFile> model = FindModel(database, id);
      if (!model) throw DeviceError(fmt::format("neither it nor the database has model {}", id));
      client.UseModel(*model);
    }
  }
  client.Apply(values, FlashWrites::kAllowed);
}

void KeepModelsOf(Database& database, DeviceClient& client, const DeviceState& state) {
  if (!client.info().capabilities.loads_models) return;
  for (const std::string& id : {state.live.at(kModelSetting), state.saved.at(kModelSetting)}) {
    const std::optional<ModelFile> known = FindModel(database, id);
    KeepModel(database, known ? *known : client.ReadModel(id));
  }
}

}  // namespace tactus
