#pragma once

#include "harness/base/json_fwd.h"
#include "harness/labels/track.h"
#include "harness/score/events.h"

// Labels and raw events have one JSON form, in the database and in what is exported.

namespace tactus {

// {beats_s[], downbeats_s[] or null, onsets_s[] or null, beats_labelled}
void to_json(Json& json, const Labels& labels);
void from_json(const Json& json, Labels& labels);

// {beats_s[], beat_in_bar[], onsets_s[], tempo{time_s[], bpm[], confidence[], level[]}}
void to_json(Json& json, const Events& events);
void from_json(const Json& json, Events& events);

}  // namespace tactus
