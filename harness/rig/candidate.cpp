#include "harness/rig/candidate.h"

#include "harness/base/json.h"

namespace tactus {

Candidate LaidOver(Candidate own, const Candidate& baseline) {
  own.settings.insert(baseline.settings.begin(), baseline.settings.end());
  return own;
}

std::string NameOf(const SettingsTable& table, const Candidate& candidate) {
  return Describe(table, candidate.settings);
}

void to_json(Json& json, const Candidate& candidate) { json = candidate.settings; }

void from_json(const Json& json, Candidate& candidate) { json.get_to(candidate.settings); }

}  // namespace tactus
