#include "harness/service/rollout_desk.h"

#include <utility>

#include "harness/base/hash.h"
#include "harness/base/json.h"
#include "harness/service/http/message.h"

namespace tactus {

RolloutState RolloutDesk::Apply(Database& database, const RolloutOptions& options, const std::string& plan,
                                const std::stop_token& stop) {
  const Work apply = [&](const Fleet& fleet, bool dry_run, const RolloutObserver& observer) {
    RolloutOptions now = options;
    now.dry_run = dry_run;
    now.observer = observer;
    return ApplyToFleet(database, fleet, now, stop);
  };
  return Run(database, false, options.dry_run, plan, apply);
}

RolloutState RolloutDesk::RollBack(Database& database, bool dry_run, const std::string& plan) {
  const Work roll_back = [&](const Fleet& fleet, bool only_plans, const RolloutObserver& observer) {
    return RollBackFleet(database, fleet, only_plans, observer);
  };
  return Run(database, true, dry_run, plan, roll_back);
}

std::optional<RolloutState> RolloutDesk::Latest() const {
  const std::lock_guard lock(mutex_);
  return latest_;
}

RolloutState RolloutDesk::Run(Database& database, bool is_rollback, bool dry_run, const std::string& plan,
                              const Work& work) {
  RolloutState state{is_rollback};
  rig_.UseDevices(database, [&](const Fleet& all) {
    Fleet present = all;
    std::erase_if(present, [](const FleetMember& member) { return !member.client; });
    if (present.empty()) throw HttpError(http_status::kConflict, "no device answers: " + all.front().error);
    const auto note = [&](const RolloutReport& report) {
      state.report = report;
      for (const FleetMember& member : all) {
        if (!member.client && !is_rollback)
          state.report.devices.push_back({"", member.info.port, RolloutOutcome::kAbsent, {}, member.error});
      }
    };
    note(work(present, true, {}));
    state.plan = HashBytes(DumpJson(state.report)).substr(0, 16);
    if (dry_run) return;
    if (!plan.empty() && plan != state.plan) {
      throw HttpError(http_status::kConflict, "the devices have changed since this plan was made, so nothing was done");
    }
    state.is_running = true;
    try {
      note(work(present, false, [&](const RolloutReport& so_far) {
        note(so_far);
        Show(state);
      }));
    } catch (const std::exception&) {
      Show(std::nullopt);
      throw;
    }
    state.is_running = false;
    Show(state);
  });
  return state;
}

void RolloutDesk::Show(std::optional<RolloutState> state) {
  {
    const std::lock_guard lock(mutex_);
    latest_ = std::move(state);
  }
  rig_.AnnounceDevices();
}

}  // namespace tactus
