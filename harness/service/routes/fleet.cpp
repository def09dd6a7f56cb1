#include <array>
#include <memory>

#include "harness/base/json.h"
#include "harness/service/http/responses.h"
#include "harness/service/known_devices.h"
#include "harness/service/request_body.h"
#include "harness/service/rollout_desk.h"
#include "harness/service/routes/routes.h"

namespace tactus {
namespace {

Json RolloutStateJson(const RolloutState& state) {
  Json json = state.report;
  json["action"] = state.is_rollback ? "rollback" : "apply";
  json["running"] = state.is_running;
  json["plan"] = state.plan;
  return json;
}

HttpResponse GetDevices(const RouteContext& context, const RolloutDesk& desk, const RouteCall& /*call*/) {
  constexpr std::array kHolders = {"nobody", "experiment", "command", "rollout"};
  Database database = context.Connect();
  const std::optional<RolloutState> rollout = desk.Latest();
  const RigState state = rollout && rollout->is_running
                             ? context.rig.StateWhileHeld(database, RigState::Holder::kRollout)
                             : context.rig.State(database);
  Json document = state.fleet;
  std::vector<std::string> answering;
  for (Json& device : document["devices"]) {
    device["latest_take"] = LatestTakeJson(database, device["id"]);
    if (device["error"].get<std::string>().empty()) answering.push_back(device["id"]);
  }
  document["busy"] = state.holder != RigState::Holder::kNobody;
  document["holder"] = kHolders.at(static_cast<size_t>(state.holder));
  document["borrower"] = state.borrower;
  document["undoable"] = PromotionToUndo(database, answering);
  document["rollout"] = rollout ? RolloutStateJson(*rollout) : Json();
  return JsonResponse(document);
}

HttpResponse PostRollout(const RouteContext& context, RolloutDesk& desk, const RouteCall& call) {
  const Json asked = ReadRequestBody(call.request.body, {{"promotion", 0},
                                                         {"canary", ""},
                                                         {"keep", Json::array()},
                                                         {"reset", Json::array()},
                                                         {"dry_run", false},
                                                         {"plan", ""}});
  RolloutOptions options;
  if (asked["promotion"] != 0) options.promotion = asked["promotion"].get<int>();
  asked["canary"].get_to(options.canary);
  asked["keep"].get_to(options.keep);
  asked["reset"].get_to(options.reset);
  asked["dry_run"].get_to(options.dry_run);
  Database database = context.Connect();
  // A browser that goes away does not leave the fleet half done.
  return JsonResponse(RolloutStateJson(desk.Apply(database, options, asked["plan"], context.shutdown)));
}

HttpResponse PostRollback(const RouteContext& context, RolloutDesk& desk, const RouteCall& call) {
  const Json asked = ReadRequestBody(call.request.body, {{"dry_run", false}, {"plan", ""}});
  Database database = context.Connect();
  return JsonResponse(RolloutStateJson(desk.RollBack(database, asked["dry_run"], asked["plan"])));
}

}  // namespace

std::vector<Route> FleetRoutes(const RouteContext& context) {
  const auto at_desk = [&context, desk = std::make_shared<RolloutDesk>(context.rig)](auto* answer) {
    return [&context, desk, answer](const RouteCall& call) { return answer(context, *desk, call); };
  };
  return {
      {"GET", "/api/devices", {}, at_desk(GetDevices)},
      {"POST", "/api/fleet/apply", {}, at_desk(PostRollout)},
      {"POST", "/api/fleet/rollback", {}, at_desk(PostRollback)},
  };
}

}  // namespace tactus
