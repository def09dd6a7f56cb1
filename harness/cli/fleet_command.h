#pragma once

#include <string>
#include <vector>

#include "harness/cli/shared_flags.h"

namespace tactus {

// A command about the devices on some ports.
class FleetCommand : public Command {
 public:
  void Declare(Arguments& arguments) final {
    arguments.Option("--ports", "LIST", &ports_, "Serial ports, auto or sim:N");
    DeclareOwn(arguments);
    DeclareDatabaseFlag(arguments, database_path_);
    DeclareJsonFlag(arguments, json_);
  }

 protected:
  virtual void DeclareOwn(Arguments& /*arguments*/) {}

  std::vector<std::string> ports_ = {"auto"};
  std::string database_path_;
  bool json_ = false;
};

}  // namespace tactus
