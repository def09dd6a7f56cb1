#include "harness/store/stored_rig_memory.h"

#include "harness/store/sql.h"

namespace tactus {

void StoredRigMemory::Remember(const std::string& topic, const std::string& key, const std::string& json) {
  Sql(database_, "INSERT OR REPLACE INTO rig_memory VALUES (?, ?, ?)", topic, key, json).Execute();
}

std::optional<std::string> StoredRigMemory::Recall(const std::string& topic, const std::string& key) {
  Sql query(database_, "SELECT value_json FROM rig_memory WHERE topic = ? AND key = ?", topic, key);
  if (!query.NextRow()) return std::nullopt;
  return query.Column<std::string>();
}

void StoredRigMemory::Forget(const std::string& topic, const std::string& key) {
  Sql(database_, "DELETE FROM rig_memory WHERE topic = ? AND key = ?", topic, key).Execute();
}

}  // namespace tactus
