#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "harness/store/experiments.h"

namespace tactus {

// Among a promotion's settings and changes, the name under which a model's id stands.
inline constexpr const char* kModelSetting = "model";

struct PromotionRow {
  int64_t id = 0;
  std::string created_at;
  ExperimentId experiment = 0;
  std::optional<int> from_version;
  std::optional<int> to_version;
  std::string settings_json;
  std::string record_json;
};

// Returns its id.
int64_t AddPromotion(Database& database, const PromotionRow& row);
// Newest first.
std::vector<PromotionRow> ListPromotions(Database& database);

struct RolloutStep {
  int64_t rollout = 0;
  std::string device_id;
  int64_t promotion = 0;
  std::string before_json;
};

// Durable when it returns.
void AddRolloutStep(Database& database, const RolloutStep& step);
void MarkUndone(Database& database, const RolloutStep& step);
// Those not yet undone, newest first.
std::vector<RolloutStep> StandingRolloutSteps(Database& database);

}  // namespace tactus
