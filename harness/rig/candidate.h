#pragma once

#include <compare>
#include <string>
#include <utility>

#include "harness/base/json_fwd.h"
#include "harness/device/setting_info.h"

namespace tactus {

// Whatever is under test: one configuration, with all its parts. Experiments only compare candidates, name them and
// hand them to a runner, so a new part needs a member here, and a runner that acts on it.
struct Candidate {
  Candidate(Configuration changes = {}, std::string model_id = {})
      : settings(std::move(changes)), model(std::move(model_id)) {}

  Configuration settings;  // changes from the defaults
  std::string model;       // the id of a kept one; empty for the baseline's, and there for the firmware's own
  std::string image;       // the id of a TestedImage, whose own defaults then hold; empty for the devices' firmware
  std::string program;     // the command of an outside program, which then stands in for the firmware

  bool is_other_firmware() const { return !image.empty() || !program.empty(); }

  auto operator<=>(const Candidate&) const = default;
};

// `own`, with the baseline's for whatever it leaves open.
Candidate LaidOver(Candidate own, const Candidate& baseline);

// "a=1,b=on and model 5c1e77a0"; "defaults" or "as found" when it changes nothing.
std::string NameOf(const SettingsTable& table, const Candidate& candidate);

// As it is stored with a take: one flat object, which is empty for the defaults.
void to_json(Json& json, const Candidate& candidate);
void from_json(const Json& json, Candidate& candidate);

}  // namespace tactus
