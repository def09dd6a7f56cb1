#pragma once

#include <string>

#include "harness/cli/command.h"
#include "harness/experiment/spec.h"

namespace tactus {

// A command that runs one kind of experiment, here or in the daemon, and prints its report.
class ExperimentCommand : public Command {
 public:
  void Declare(Arguments& arguments) final;
  int Run(const std::stop_token& stop) final;

 protected:
  explicit ExperimentCommand(Kind kind) {
    spec_.kind = kind;
    spec_.repeats = InfoOf(kind).usual_repeats;
  }

  // The flags of this kind alone. It may also change the spec's defaults, before the shared flags show them.
  virtual void DeclareOwn(Arguments& arguments, ExperimentSpec& spec) = 0;

 private:
  ExperimentSpec spec_;
  std::string database_path_;
  std::string output_dir_;
  bool record_levels_ = false;
  bool dry_run_ = false;
  bool json_ = false;
};

}  // namespace tactus
