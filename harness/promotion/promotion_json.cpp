#include <array>
#include <string_view>
#include <utility>

#include "harness/base/json.h"
#include "harness/promotion/promote.h"
#include "harness/report/documents.h"
#include "harness/store/promotions.h"

namespace tactus {
namespace {

// In the order of Refusal::Reason.
constexpr auto kRefusalReasons =
    std::to_array<std::string_view>({"unfinished", "no_change", "unclear", "unvalidated", "guard_rail", "side_effect",
                                     "unconfirmed", "simulated", "stale", "not_as_shown"});

Json RefusalJson(const Refusal& refusal) {
  Json json;
  json["reason"] = kRefusalReasons.at(static_cast<size_t>(refusal.reason));
  json["message"] = refusal.message;
  json["override"] = nullptr;
  if (refusal.override_by() == Refusal::Override::kForce) json["override"] = "force";
  if (refusal.override_by() == Refusal::Override::kAllowSimulated) json["override"] = "allow_simulated";
  json["overridden"] = refusal.is_overridden;
  return json;
}

Json EvidenceJson(const Promotion::Evidence& evidence) {
  Json json;
  json["kind"] = evidence.kind;
  json["summary"] = evidence.summary;
  json["simulated"] = evidence.simulated;
  json["plays"] = evidence.plays;
  const Json duel = evidence.duel;
  for (const char* key : {"objective", "verdict", "delta", "ci", "p_value", "wins", "losses", "ties", "guard_rails"}) {
    json[key] = evidence.duel ? duel.at(key) : Json();
  }
  Json& devices = json["rig"] = Json::array();
  for (const DeviceInfo& device : evidence.devices) devices.push_back(DeviceEntry(device));
  return json;
}

}  // namespace

void to_json(Json& json, const Promotion& promotion) {
  json["id"] = promotion.id;
  json["experiment"] = promotion.experiment;
  json["allowed"] = promotion.allowed;
  json["promoted"] = promotion.id.has_value();
  json["from_version"] = promotion.from_version;
  json["to_version"] = promotion.from_version ? Json(*promotion.from_version + 1) : Json();
  json["changes"] = Json::array();
  for (const Promotion::Change& change : promotion.changes) {
    json["changes"].push_back({{"name", change.name}, {"from", change.from}, {"to", change.to}});
  }
  json["firmware"] = promotion.firmware_dir;
  json["diff"] = promotion.diff;
  json["evidence"] = EvidenceJson(promotion.evidence);
  json["refusals"] = Json::array();
  for (const Refusal& refusal : promotion.refusals) json["refusals"].push_back(RefusalJson(refusal));
  json["notes"] = promotion.notes;
  json["validations"] = Json::array();
  for (const ValidationRun& run : promotion.validation_runs) {
    json["validations"].push_back(
        {{"experiment", run.experiment}, {"status", run.status}, {"summary", run.summary}, {"won", run.won}});
  }
  json["promoted_as"] = promotion.promoted_as;
  json["fingerprint"] = promotion.fingerprint;
  json["allow_simulated"] = promotion.allow_simulated;
  json["force"] = promotion.force;
  json["validation_spec"] = promotion.validation ? Json(promotion.validation->spec) : Json();
  json["validation_command"] = promotion.validation ? Json(promotion.validation->command) : Json();
  json[promotion.by_hand.firmware + "_commands"] = promotion.by_hand.commands;
  json[promotion.by_hand.firmware + "_unsaved"] = promotion.by_hand.forgotten;
}

Json PromotionsDocument(Database& database) {
  Json promotions = Json::array();
  for (const PromotionRow& row : ListPromotions(database)) {
    Json& record = promotions.emplace_back(ParseJson(row.record_json, "stored promotion"));
    record["id"] = row.id;
    record["promoted"] = true;
    record.emplace("notes", Json::array());  // release 1.0.0 wrote none
    record["created_at"] = row.created_at;
  }
  Json document;
  document["promotions"] = std::move(promotions);
  return document;
}

}  // namespace tactus
