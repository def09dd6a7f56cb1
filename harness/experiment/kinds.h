#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "harness/base/json_fwd.h"

namespace tactus {

class Procedure;
struct ExperimentReport;
struct Setup;

// In the order of the table in kinds.cpp.
enum class Kind : uint8_t { kEvaluate, kMultiSweep, kVariation, kCompare, kTune, kCapture, kCheck, kLearn };

// All that the rest of the harness may know of a kind of experiment.
struct KindInfo {
  Kind kind;
  std::string_view name;  // of its command, and in specs and the database
  std::unique_ptr<Procedure> (*make)(const Setup&);
  ExperimentReport (*blank_report)();  // with findings of its own type, to read a stored report into
  int usual_repeats = 1;
  bool has_one_candidate = false;      // it measures the baseline alone
  bool keeps_sound = false;            // what the microphones heard is stored, for replays
  bool picks = false;                  // it chooses among many candidates, so its best owes something to luck
  bool finds_own_settings = false;     // given none, it may vary any
  bool scores_whole_baseline = false;  // its F1 is the baseline's on every track, unless it is a race
  bool learns = false;                 // it trains a model first, and its tracks are those that it held back
  std::string_view param_tuner_file = {};
};

const KindInfo& InfoOf(Kind kind);
std::string NameOf(Kind kind);
std::vector<std::string> KindNames();
// Throws InputError for an unknown name.
Kind FindKind(std::string_view name);

void to_json(Json& json, Kind kind);

}  // namespace tactus
