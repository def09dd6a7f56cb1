#pragma once

#include <mutex>
#include <string>

#include "harness/base/json_fwd.h"
#include "harness/store/database.h"

namespace tactus {

// {series[]{music tracks simulated room versions[]{settings_version f1 chance_f1 experiments latest_id}}}: the F1 of
// each settings version's defaults, latest series first. A series holds only experiments that can be compared: the
// same windows of the same audio and labels, all real or all in one simulated room.
class VersionTrend {
 public:
  // It reads every experiment's tracks, so it is worked out again only when a result has changed.
  Json Document(Database& database);

 private:
  std::mutex mutex_;
  std::string results_digest_;
  std::string document_;
};

}  // namespace tactus
