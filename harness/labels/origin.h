#pragma once

#include <string_view>

#include "harness/base/json_fwd.h"
#include "harness/labels/track.h"

namespace tactus {

// "unknown", "person", "model", "dj-program" or "generated".
std::string_view NameOf(LabelMaker maker);
// "none", "accepted" or "rejected".
std::string_view NameOf(LabelReview review);

// One form in label files, the database and reports: {maker, tool, confidence, trusted, review}, of which only the
// maker is always there. Reading throws InputError, naming the key.
void to_json(Json& json, const LabelOrigin& origin);
void from_json(const Json& json, LabelOrigin& origin);

}  // namespace tactus
