#pragma once

#include "harness/rig/rig.h"
#include "harness/store/database.h"

namespace tactus {

// Call it only from the thread that uses `database`.
class StoredRigMemory final : public RigMemory {
 public:
  explicit StoredRigMemory(Database& database) : database_(database) {}

  void Remember(const std::string& topic, const std::string& key, const std::string& json) override;
  std::optional<std::string> Recall(const std::string& topic, const std::string& key) override;
  void Forget(const std::string& topic, const std::string& key) override;

 private:
  Database& database_;
};

}  // namespace tactus
