#include "harness/store/promotions.h"

#include "harness/store/sql.h"

namespace tactus {

int64_t AddPromotion(Database& database, const PromotionRow& row) {
  Sql(database,
      "INSERT INTO promotions (experiment_id, from_version, to_version, settings_json, record_json) "
      "VALUES (?, ?, ?, ?, ?)",
      row.experiment, row.from_version, row.to_version, row.settings_json, row.record_json)
      .Execute();
  return database.sql().getLastInsertRowid();
}

std::vector<PromotionRow> ListPromotions(Database& database) {
  Sql query(database,
            "SELECT id, created_at, experiment_id, from_version, to_version, settings_json, record_json "
            "FROM promotions ORDER BY id DESC");
  std::vector<PromotionRow> rows;
  while (query.NextRow()) {
    PromotionRow& row = rows.emplace_back();
    query.Read(row.id, row.created_at, row.experiment, row.from_version, row.to_version, row.settings_json,
               row.record_json);
  }
  return rows;
}

void AddRolloutStep(Database& database, const RolloutStep& step) {
  Sql(database, "INSERT INTO rollout_steps (rollout, device_id, promotion_id, before_json) VALUES (?, ?, ?, ?)",
      step.rollout, step.device_id, step.promotion, step.before_json)
      .Execute();
}

void MarkUndone(Database& database, const RolloutStep& step) {
  Sql(database,
      "UPDATE rollout_steps SET undone_at = strftime('%Y-%m-%dT%H:%M:%SZ', 'now') "
      "WHERE rollout = ? AND device_id = ? AND undone_at IS NULL",
      step.rollout, step.device_id)
      .Execute();
}

std::vector<RolloutStep> StandingRolloutSteps(Database& database) {
  Sql query(database,
            "SELECT rollout, device_id, promotion_id, before_json FROM rollout_steps WHERE undone_at IS NULL "
            "ORDER BY rowid DESC");
  std::vector<RolloutStep> steps;
  while (query.NextRow()) {
    RolloutStep& step = steps.emplace_back();
    query.Read(step.rollout, step.device_id, step.promotion, step.before_json);
  }
  return steps;
}

}  // namespace tactus
