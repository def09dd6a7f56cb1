#include "harness/run/absences.h"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/json.h"
#include "harness/base/log.h"
#include "harness/store/stored_rig_memory.h"

namespace tactus {
namespace {

constexpr const char* kAbsencesTopic = "absences";
constexpr const char* kExpectedDevicesTopic = "expected devices";

Json RecallList(Database& database, const char* topic, ExperimentId id) {
  return ParseJson(StoredRigMemory(database).Recall(topic, std::to_string(id)).value_or("[]"), topic);
}

}  // namespace

void to_json(Json& json, const Absence& absence) {
  json["device"] = absence.device;
  json["first_play"] = absence.first_play;
  json["last_play"] = absence.last_play;
}

std::vector<Absence> LoadAbsences(Database& database, ExperimentId id) {
  std::vector<Absence> absences;
  for (const Json& stored : RecallList(database, kAbsencesTopic, id)) {
    Absence& absence = absences.emplace_back(Absence{stored.at("device"), stored.at("first_play")});
    stored.at("last_play").get_to(absence.last_play);
  }
  return absences;
}

void RecordAbsences(Database& database, ExperimentId id, std::span<const std::string> expected,
                    std::span<const DeviceInfo> present) {
  const ExperimentRow row = FindExperiment(database, id);
  const int plays_done = row.plays + row.screening_plays;
  const auto is_present = [&](const std::string& device) {
    return std::ranges::any_of(present, [&](const DeviceInfo& one) { return one.id == device || one.port == device; });
  };
  std::vector<Absence> absences = LoadAbsences(database, id);
  if (absences.empty() && std::ranges::all_of(expected, is_present)) return;

  for (Absence& absence : absences) {
    if (!absence.last_play && is_present(absence.device)) absence.last_play = plays_done;
  }
  std::erase_if(absences, [](const Absence& absence) { return absence.last_play == absence.first_play - 1; });
  for (const std::string& device : expected) {
    if (is_present(device)) continue;
    LogWarning(fmt::format("{} is missing; experiment {} goes on without it", device, id));
    const auto is_known = [&](const Absence& absence) { return absence.device == device && !absence.last_play; };
    if (std::ranges::none_of(absences, is_known)) absences.push_back({device, plays_done + 1});
  }
  StoredRigMemory(database).Remember(kAbsencesTopic, std::to_string(id), DumpJson(absences));
}

std::string Describe(const Absence& absence) {
  const std::string until = absence.last_play ? fmt::format("to play {}", *absence.last_play) : "on";
  return fmt::format("{} was missing from play {} {}; the other devices did its work.", absence.device,
                     absence.first_play, until);
}

std::vector<std::string> ExpectedDevices(Database& database, ExperimentId id, std::span<const DeviceInfo> begun_with) {
  if (begun_with.empty()) return RecallList(database, kExpectedDevicesTopic, id).get<std::vector<std::string>>();
  std::vector<std::string> devices(begun_with.size());
  std::ranges::transform(begun_with, devices.begin(), &DeviceInfo::id);
  return devices;
}

void ExpectDevices(Database& database, ExperimentId id, const std::vector<std::string>& devices) {
  StoredRigMemory(database).Remember(kExpectedDevicesTopic, std::to_string(id), DumpJson(devices));
}

}  // namespace tactus
