#pragma once

#include <string>

#include "harness/cli/shared_flags.h"
#include "harness/store/experiments.h"

namespace tactus {

// A command about one stored experiment.
class StoredExperimentCommand : public Command {
 public:
  void Declare(Arguments& arguments) final {
    arguments.Positional("ID", &id_, "The experiment's number, as 'harness history' lists it");
    DeclareOwn(arguments);
    DeclareDatabaseFlag(arguments, database_path_);
    DeclareJsonFlag(arguments, json_);
  }

 protected:
  virtual void DeclareOwn(Arguments& /*arguments*/) {}

  ExperimentId id_ = 0;
  std::string database_path_;
  bool json_ = false;
};

}  // namespace tactus
