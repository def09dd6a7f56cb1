#pragma once

#include <optional>
#include <string>

#include "harness/cli/command.h"
#include "harness/store/stored_rig_memory.h"

namespace tactus {

// The flags of the commands that look after the rig, and the memory that --db names.
class RigFlags {
 public:
  RigOptions rig;
  std::string database_path;
  bool json = false;

  // --ports, which here defaults to auto, --db and --json.
  void Declare(Arguments& arguments);
  void DeclareSpeaker(Arguments& arguments);

  RigMemory& OpenMemory(const std::string& path);
  // Without a database there is no journal to act on, and no reason to make one.
  RigMemory& OpenMemoryIfAny();
  Database& database() { return *database_; }

 private:
  std::optional<Database> database_;
  std::optional<StoredRigMemory> memory_;
};

}  // namespace tactus
