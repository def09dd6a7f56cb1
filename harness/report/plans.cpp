#include "harness/report/plans.h"

#include <fmt/core.h>

#include "harness/base/json.h"
#include "harness/base/text.h"

namespace tactus {

std::string PlanText(const Plan& plan) {
  std::string text = Printable(plan.title) + "\n";
  for (const auto* lines : {&plan.steps, &plan.notes}) {
    for (const std::string& line : *lines) text += "  " + Printable(line) + "\n";
  }
  const std::string plays =
      plan.capture_plays ? fmt::format("{}, and at most {} replayed", Count(*plan.capture_plays, "play"), plan.plays)
                         : "At most " + Count(plan.plays, "play");
  return fmt::format("{}{}{}: about {}. Nothing was played.\n", text, plays,
                     plan.screening_plays > 0 ? fmt::format(", after {} in simulation", plan.screening_plays) : "",
                     FormatDuration(plan.estimated_s));
}

void to_json(Json& json, const Plan& plan) {
  json["title"] = plan.title;
  json["plays"] = plan.capture_plays.value_or(plan.plays);
  json["replayed_plays"] = plan.capture_plays ? plan.plays : 0;
  json["disk_bytes"] = plan.disk_bytes;
  json["screening_plays"] = plan.screening_plays;
  json["estimated_s"] = plan.estimated_s;
  json["flash_writes"] = plan.flash_writes;
  json["steps"] = plan.steps;
  json["notes"] = plan.notes;
}

void from_json(const Json& json, Plan& plan) {
  json.at("title").get_to(plan.title);
  json.at("plays").get_to(plan.plays);
  if (const int replayed = json.value("replayed_plays", 0); replayed > 0) {
    plan.capture_plays = plan.plays;
    plan.plays = replayed;
  }
  plan.disk_bytes = json.value("disk_bytes", int64_t{0});
  json.at("screening_plays").get_to(plan.screening_plays);
  json.at("estimated_s").get_to(plan.estimated_s);
  plan.flash_writes = json.value("flash_writes", 0);
  json.at("steps").get_to(plan.steps);
  json.at("notes").get_to(plan.notes);
}

}  // namespace tactus
