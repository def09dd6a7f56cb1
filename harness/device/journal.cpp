#include "harness/device/journal.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "harness/base/json.h"
#include "harness/base/log.h"
#include "harness/base/text.h"
#include "harness/device/device_error.h"
#include "harness/device/gain_lock_memory.h"

namespace tactus {
namespace {

constexpr const char* kJournalTopic = "journal";

OriginalState ParseJournal(const std::string& text, const DeviceInfo& device) {
  const Json entry = ParseJson(text, "the journal of " + device.id);
  // Release 1.0.0 wrote only the first three, and may have changed whatever took no write to flash.
  OriginalState original{entry.at("build").get<std::string>(), entry.at("settings").get<Configuration>(),
                         entry.at("gain_lock").get<std::optional<int>>(),
                         entry.value("gain", Json()).get<std::optional<int>>(),
                         entry.value("changed", std::set<std::string>())};
  original.model = entry.value("model", "");
  for (const SettingInfo& setting : device.settings) {
    const auto before = original.settings.find(setting.name);
    if (entry.contains("changed") || before == original.settings.end()) continue;
    if (setting.storage != SettingInfo::Storage::kOnSet && before->second != device.found.at(setting.name))
      original.changed.insert(setting.name);
  }
  return original;
}

// Builds can share a version, so their settings are compared too.
bool IsSameFirmware(const OriginalState& original, const DeviceInfo& device) {
  return original.build == device.build &&
         std::ranges::all_of(original.settings, [&](const auto& entry) { return device.found.contains(entry.first); });
}

// New firmware restarts a device, which wipes what was in RAM; what was in flash may outlast it.
void WarnOfValuesLeftInFlash(const OriginalState& original, const DeviceInfo& device) {
  Configuration lost;
  for (const SettingInfo& setting : device.settings) {
    if (setting.storage != SettingInfo::Storage::kOnSet || !original.changed.contains(setting.name)) continue;
    if (const std::string& value = original.settings.at(setting.name); value != device.found.at(setting.name)) {
      lost[setting.name] = value;
    }
  }
  if (lost.empty()) return;
  LogWarning(fmt::format("{} has other firmware than in an unfinished run, so it was not put back; it then held {}",
                         device.id, Describe(lost)));
}

// A model that was in use but never saved may have had to make room for those under test.
void RestoreOriginalModel(DeviceClient& client, const OriginalState& original) {
  if (original.model_file) return client.UseModel(*original.model_file);
  if (original.model.empty() || client.UseHeldModel(original.model)) return;
  const std::string saved = client.ReadModels().saved;
  client.UseHeldModel(saved);
  LogWarning(fmt::format("{} no longer holds model {}, which was never saved, and is back on {}", client.info().id,
                         original.model, saved));
}

}  // namespace

OriginalState ReadOriginalState(RigMemory& memory, DeviceClient& client) {
  const DeviceInfo& info = client.info();
  OriginalState original{info.build, client.ReadSettings(), client.ReadStatus().gain_lock, client.ReadGain()};
  original.model = info.found_model;
  if (original.model != info.default_model) original.model_file = client.ReadModel(original.model);
  if (original.gain) original.gain_lock = RecallGainLock(memory, info.id, *original.gain);
  for (const SettingInfo& setting : info.settings) {
    if (!setting.affects_hearing) original.settings.erase(setting.name);
  }
  return original;
}

void RestoreOriginalState(DeviceClient& client, const OriginalState& original) {
  const SettingsTable& table = client.info().settings;
  const bool wrote_flash = std::ranges::any_of(original.changed, [&](const std::string& name) {
    return FindSetting(table, name).storage == SettingInfo::Storage::kOnSet;
  });
  // Any other value is still as its owner left it, to decimals that we may not know.
  Configuration settings = original.settings;
  std::erase_if(settings, [&](const auto& entry) { return !original.changed.contains(entry.first); });
  client.StopStream();
  RestoreOriginalModel(client, original);
  if (original.gain && !original.gain_lock) {
    client.ReleaseGainFrom(*original.gain);
  } else {
    client.LockGain(original.gain_lock);
  }
  // RAM may have the originals already while flash still has values under test; only a `set` brings another write.
  client.Doubt(original.changed);
  client.Apply(settings, wrote_flash ? FlashWrites::kAllowed : FlashWrites::kForbidden);
  if (wrote_flash) {
    LogInfo(fmt::format("{}: waiting for its original values to reach its flash", client.info().id));
    client.AwaitFlash();
    // A restart before the write would have brought back the values under test. They are then sent once more.
    client.Apply(settings, FlashWrites::kAllowed);
    client.AwaitFlash();
  }
}

std::optional<std::string> LostGainLockNote(const DeviceInfo& device, const OriginalState& original) {
  if (!original.gain || original.gain_lock || !device.capabilities.locks_gain) return std::nullopt;
  return fmt::format(
      "{} cannot say whether its gain was locked, so it is left unlocked at the {} that it had. If you had locked it: "
      "harness send --ports {} test lock hwgain {}",
      device.id, *original.gain, ShellWord(device.port), *original.gain);
}

bool IsKnownOnlyRoughly(const DeviceInfo& device, const SettingInfo& setting) {
  constexpr double kLeastWithThreeDigits = 0.1;
  const auto found = device.found.find(setting.name);
  return !device.capabilities.prints_values_whole && setting.type == SettingInfo::Type::kFloat &&
         found != device.found.end() && std::abs(ParseNumber(found->second).value_or(1)) < kLeastWithThreeDigits;
}

std::optional<std::string> RoundedOriginalsNote(const DeviceInfo& device, const Configuration& originals,
                                                const std::set<std::string>& changed) {
  Configuration rounded;
  for (const SettingInfo& setting : device.settings) {
    if (setting.type != SettingInfo::Type::kFloat || !changed.contains(setting.name) ||
        !originals.contains(setting.name))
      continue;
    const std::string& value = originals.at(setting.name);
    if (!setting.default_is_known || value != setting.default_value) rounded[setting.name] = value;
  }
  if (rounded.empty() || device.capabilities.prints_values_whole) return std::nullopt;
  return fmt::format(
      "{} prints its values rounded, so the original of {} is not known exactly and is put back as printed. If you had "
      "set more decimals, set them again afterwards.",
      device.id, Describe(rounded));
}

void WriteJournal(RigMemory& memory, const std::string& device_id, const OriginalState& original) {
  const Json entry = {{"build", original.build}, {"settings", original.settings}, {"gain_lock", original.gain_lock},
                      {"gain", original.gain},   {"changed", original.changed},   {"model", original.model}};
  memory.Remember(kJournalTopic, device_id, DumpJson(entry));
}

void ClearJournal(RigMemory& memory, const std::string& device_id) { memory.Forget(kJournalTopic, device_id); }

bool RestoreFromJournal(RigMemory& memory, DeviceClient& client) {
  const std::string id = client.info().id;
  const std::optional<std::string> text = memory.Recall(kJournalTopic, id);
  if (!text) return false;
  const OriginalState original = ParseJournal(*text, client.info());
  const bool same_firmware = IsSameFirmware(original, client.info());
  if (same_firmware) {
    try {
      RestoreOriginalState(client, original);
      LogInfo(fmt::format("{}: restored the settings that an unfinished run had changed", id));
    } catch (const SettingMismatch& error) {
      LogWarning(fmt::format("{}: restored after an unfinished run, except that {}", id, error.what()));
    }
    if (const auto note = LostGainLockNote(client.info(), original)) LogInfo(*note);
    if (const auto note = RoundedOriginalsNote(client.info(), original.settings, original.changed)) LogWarning(*note);
    client.LearnSettings();  // what was found on connecting was the run's, not the owner's
  } else {
    WarnOfValuesLeftInFlash(original, client.info());
  }
  ClearJournal(memory, id);
  return same_firmware;
}

}  // namespace tactus
