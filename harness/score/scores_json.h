#pragma once

#include "harness/base/json_fwd.h"
#include "harness/score/scores.h"

namespace tactus {

// One key for each of kScoreFields; an empty score is null.
void to_json(Json& json, const Scores& scores);

}  // namespace tactus
