#include "harness/rig/candidate.h"

#include "harness/base/json.h"

namespace tactus {

Candidate LaidOver(Candidate own, const Candidate& baseline) {
  if (own.model.empty() && own.program.empty()) own.model = baseline.model;
  if (own.is_other_firmware()) return own;  // the baseline's settings are of the devices' own firmware
  own.settings.insert(baseline.settings.begin(), baseline.settings.end());
  return own;
}

std::string NameOf(const SettingsTable& table, const Candidate& candidate) {
  if (!candidate.program.empty()) return candidate.program;
  if (!candidate.model.empty()) {
    Candidate rest = candidate;
    rest.model.clear();
    return (rest == Candidate() ? "" : NameOf(table, rest) + " and ") + "model " + candidate.model;
  }
  if (!candidate.image.empty())
    return candidate.image + (candidate.settings.empty() ? "" : " with " + Describe(candidate.settings));
  return Describe(table, candidate.settings);
}

// No setting's name begins with a colon.
void to_json(Json& json, const Candidate& candidate) {
  json = candidate.settings;
  if (!candidate.model.empty()) json[":model"] = candidate.model;
  if (!candidate.image.empty()) json[":image"] = candidate.image;
  if (!candidate.program.empty()) json[":program"] = candidate.program;
}

void from_json(const Json& json, Candidate& candidate) {
  json.get_to(candidate.settings);
  if (auto model = candidate.settings.extract(":model")) candidate.model = model.mapped();
  if (auto image = candidate.settings.extract(":image")) candidate.image = image.mapped();
  if (auto program = candidate.settings.extract(":program")) candidate.program = program.mapped();
}

}  // namespace tactus
