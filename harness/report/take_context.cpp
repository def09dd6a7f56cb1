#include "harness/report/take_context.h"

#include <algorithm>
#include <iterator>
#include <set>
#include <string>
#include <vector>

#include "harness/base/json.h"
#include "harness/run/stored_experiment.h"

namespace tactus {
namespace {

// A candidate lists only its changes, so the default among the values of a sweep would go unnamed.
std::string NameAmong(const SettingsTable& table, Candidate candidate, const std::set<Candidate>& rivals) {
  constexpr size_t kMostDefaultsNamed = 3;
  std::set<std::string> varied;
  for (const Candidate& rival : rivals) {
    Configuration differing;
    std::ranges::set_symmetric_difference(candidate.settings, rival.settings,
                                          std::inserter(differing, differing.end()));
    for (const auto& [name, value] : differing) varied.insert(name);
  }
  if (varied.empty()) return NameOf(table, candidate);
  std::erase_if(candidate.settings, [&](const auto& entry) { return !varied.contains(entry.first); });
  // Other firmware has defaults of its own, and a device that was left as found has its own value.
  if (varied.size() <= kMostDefaultsNamed && candidate == Candidate(candidate.settings)) {
    for (const SettingInfo& setting : table) {
      if (varied.contains(setting.name) && setting.kept_as_found.empty())
        candidate.settings.emplace(setting.name, setting.default_value);
    }
  }
  return NameOf(table, candidate);
}

}  // namespace

void AddTakeContexts(Database& database, ExperimentId id, std::span<const RecordedTake> takes, Json& entries) {
  const SettingsTable table = LoadSetup(database, id).settings;
  std::vector<std::set<Candidate>> rivals(takes.size());
  for (Json& entry : entries) entry["alike"] = Json::array();
  VisitTakes(database, id, {.track = takes.front().take.trial.track}, [&](const Take& other) {
    for (size_t i = 0; i < takes.size(); ++i) {
      const Trial& trial = takes[i].take.trial;
      if (other.trial.stage != trial.stage) continue;
      rivals[i].insert(other.trial.candidate);
      if (other.trial.candidate != trial.candidate) continue;
      entries[i]["alike"].push_back(
          {{"play", other.play}, {"device", other.device_id}, {"valid", other.valid()}, {"f1", other.scores.f1}});
    }
  });
  for (size_t i = 0; i < takes.size(); ++i)
    entries[i]["under_test"] = NameAmong(table, takes[i].take.trial.candidate, rivals[i]);
}

}  // namespace tactus
