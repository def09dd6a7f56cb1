#pragma once

#include <string>

#include "harness/base/json_fwd.h"
#include "harness/device/device_info.h"
#include "harness/store/experiments.h"

// Stored experiments as the command line and the HTTP API present them.

namespace tactus {

// An entry of `rig[]`.
Json DeviceEntry(const DeviceInfo& device);

// {experiments[], total}
Json HistoryDocument(Database& database, const ExperimentFilter& filter);

// A history entry, then the keys of the procedure's report, then `left_out[]`, `spec`, `replay` (the builds, or null),
// `rig[]` (the devices), `music[]` (the tracks), `baseline`, and `invalid_takes[]`.
Json ExperimentDocument(Database& database, ExperimentId id);

// {takes[], total}: those that match, in the order played, and how many do whatever the limit.
struct TakeFilter;
Json TakesDocument(Database& database, ExperimentId id, const TakeFilter& filter);

// Every take with its raw events, as a list.
Json TakesWithEvents(Database& database, ExperimentId id);

// {play, track{id, start_s, end_s, labels}, takes[]}, each take with its raw events.
Json PlayDocument(Database& database, ExperimentId id, int play);

}  // namespace tactus
