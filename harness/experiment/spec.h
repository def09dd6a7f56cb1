#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/base/json_fwd.h"
#include "harness/experiment/kinds.h"
#include "harness/library/library.h"
#include "harness/rig/rig.h"

namespace tactus {

// Everything a user asks of an experiment, as they gave it. The command line and the HTTP API both fill one in.
struct ExperimentSpec {
  Kind kind = Kind::kEvaluate;
  RigOptions rig;
  LibraryOptions library;
  int repeats = 1;
  std::vector<std::string> set;  // "NAME=VALUE": the baseline's changes from the defaults
  std::string model;             // the baseline's, by its id in the database; empty for the firmware's own
  std::string objective = "auto";
  bool replay = false;  // capture on the rig first, then replay that capture

  std::vector<std::string> params;  // multi-sweep, tune
  std::vector<std::string> modes;   // multi-sweep: whole categories of settings
  std::vector<std::string> values;  // multi-sweep: values and LOW:HIGH:STEP ranges
  bool race = false;
  bool grid = false;
  std::vector<std::string> a;  // compare: "NAME=VALUE"
  std::vector<std::string> b;
  std::string a_image;  // compare: UF2 files
  std::string b_image;
  std::string a_command;  // compare: outside programs, with {wav} for the sound
  std::string b_command;
  std::optional<double> command_timeout_s;
  std::string baseline;  // check: the name or the id of an experiment, and the id once it has begun
  std::string image;     // check: a UF2 file
  std::optional<double> max_loss;
  std::string a_model;  // compare: as `model`, and in place of it
  std::string b_model;
  std::optional<int> budget;         // tune: plays
  std::string screen;                // tune: "sim:N"
  std::optional<double> difference;  // variation: the F1 difference to plan for
  std::optional<double> listen_s;    // capture: play nothing, for this long
  std::optional<int> steps;          // learn
  bool afresh = false;
  std::string output;  // learn: the file that the command writes the model to
};

// Whether its takes are worked out from a capture: one that it makes first, or one that its ports name.
bool IsReplay(const ExperimentSpec& spec);
bool NamesCapture(const ExperimentSpec& spec);

bool RunsAProgram(const ExperimentSpec& spec);
// A program or an image, which no promotion can turn into defaults.
bool TestsOtherFirmware(const ExperimentSpec& spec);

// The ids of the models that it names, each once.
std::vector<std::string> ModelsOf(const ExperimentSpec& spec);

// A spec that is stored, or sent to the daemon, must mean the same from any working folder.
ExperimentSpec WithResolvedPaths(ExperimentSpec spec);

// One flat object, keyed like the flags. Reading throws InputError for an unknown key or a wrong type.
void to_json(Json& json, const ExperimentSpec& spec);
void from_json(const Json& json, ExperimentSpec& spec);

}  // namespace tactus
