#pragma once

#include <string>

#include "harness/base/json_fwd.h"

// The documents of promote and fleet, for a terminal.

namespace tactus {

std::string PromotionText(const Json& promotion);
std::string FleetStatusText(const Json& status);
std::string RolloutText(const Json& rollout);

}  // namespace tactus
