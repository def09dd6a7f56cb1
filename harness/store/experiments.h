#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/base/file_descriptor.h"
#include "harness/base/json_fwd.h"
#include "harness/store/database.h"

namespace tactus {

using ExperimentId = int64_t;

namespace status {
inline constexpr std::string_view kQueued = "queued";
inline constexpr std::string_view kRunning = "running";
inline constexpr std::string_view kFinished = "finished";
inline constexpr std::string_view kInterrupted = "interrupted";  // also one whose process died while it ran
inline constexpr std::string_view kCancelled = "cancelled";
inline constexpr std::string_view kFailed = "failed";
}  // namespace status

struct ExperimentRow {
  ExperimentId id = 0;
  std::string kind;
  std::string status;
  std::string origin;  // who runs it: "cli", "daemon", or "replay" for the capture that --replay makes
  std::string title;
  std::string created_at;
  std::optional<std::string> ended_at;
  std::string error;
  bool simulated = false;
  std::optional<int> settings_version;
  int planned_plays = 0;
  int plays = 0;
  int screening_plays = 0;  // not among `plays`, though numbered with them
  std::string summary;
  std::optional<double> f1;
  std::optional<double> chance_f1;
  std::string best_json;
  std::string spec_json;
  // Of a replay. Its own `plays` are then replayed ones: each is one configuration on one captured play.
  std::optional<ExperimentId> capture_id = {};
  int captured_plays = 0;
  int planned_captured_plays = 0;

  // How often a speaker played for it.
  int real_plays() const { return capture_id ? captured_plays : plays; }
};

// Empty members match everything.
struct ExperimentFilter {
  std::string kind;
  std::string status;
  std::string origin;
  std::optional<bool> simulated;
  std::string search;  // words, of which it must have each
  std::optional<int> limit;
  int offset = 0;
};

struct ExperimentPage {
  std::vector<ExperimentRow> rows;  // newest first
  int total = 0;                    // matches, whatever the limit
};

// Stores `row`'s kind, origin, title, simulated and spec_json as a queued experiment.
ExperimentId AddExperiment(Database& database, const ExperimentRow& row);

// Throws InputError when there is none.
ExperimentRow FindExperiment(Database& database, ExperimentId id);
ExperimentPage ListExperiments(Database& database, const ExperimentFilter& filter);

void SetStatus(Database& database, ExperimentId id, std::string_view status, const std::string& error = "");
void SetOrigin(Database& database, ExperimentId id, const std::string& origin);
void SetCapture(Database& database, ExperimentId replay, ExperimentId capture, const std::string& spec_json);

// A procedure's report; its headline also goes into the experiment's row. An empty object when none was saved.
void SaveReport(Database& database, ExperimentId id, const Json& report);
Json LoadReport(Database& database, ExperimentId id);

// The sole right to change an experiment, until the descriptor closes or the process dies.
// Throws InputError while another holds it.
FileDescriptor ClaimExperiment(Database& database, ExperimentId id);

}  // namespace tactus
