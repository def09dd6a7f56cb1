#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "harness/base/json_fwd.h"
#include "harness/device/stock_recipe.h"
#include "harness/experiment/results/report.h"
#include "harness/experiment/spec.h"
#include "harness/promotion/refusal.h"
#include "harness/promotion/sequels.h"
#include "harness/store/experiments.h"

namespace tactus {

struct PromoteOptions {
  std::string firmware_dir = "firmware";
  bool dry_run = false;
  bool allow_simulated = false;
  bool force = false;
  std::string music_dir = {};   // where a validation is to find unheard tracks; empty for the experiment's library
  bool without_source = false;  // only record it, for `fleet apply`
  std::string expected = {};    // the fingerprint of a dry run; nothing is written unless it is still the same
};

// What was promoted or would be, and why or why not.
struct Promotion {
  struct Change {
    std::string name;
    SettingValue from;
    SettingValue to;
  };
  struct Evidence {
    std::string kind;
    std::string summary;
    bool simulated = false;
    int plays = 0;
    std::optional<Duel> duel;
    std::vector<DeviceInfo> devices;
  };
  // The experiment that would supply what the evidence lacks.
  struct Validation {
    ExperimentSpec spec;
    std::string command;
  };

  std::optional<int64_t> id;  // empty unless it was promoted
  ExperimentId experiment = 0;
  bool allowed = false;
  std::optional<int> from_version;  // empty when no source is involved, as for stock devices
  std::optional<std::string> firmware_dir;
  std::vector<Change> changes;
  std::string diff;
  Evidence evidence;
  std::vector<Refusal> refusals;
  std::vector<std::string> notes;
  bool allow_simulated = false;
  bool force = false;
  std::optional<Validation> validation;
  StockRecipe by_hand;
  std::vector<ValidationRun> validation_runs;
  std::optional<int64_t> promoted_as;  // an earlier promotion of this experiment, or of its validation
  std::string fingerprint;             // of what would be written, and of all that stands against it
};

// Makes the experiment's winner the firmware's defaults and records why, all or nothing. It does not throw for a
// refusal: the result lists them beside the changes, diff and evidence.
// Throws InputError for an unknown experiment, or a source that cannot be read or written.
Promotion Promote(Database& database, ExperimentId id, const PromoteOptions& options);

// As schemas/promotion.schema.json describes it.
void to_json(Json& json, const Promotion& promotion);

// {promotions[]}, newest first, each as it was recorded.
Json PromotionsDocument(Database& database);

}  // namespace tactus
