#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "harness/model/model_file.h"
#include "harness/store/database.h"

// The models that experiments, promotions and rollouts name by id. They are never removed.

namespace tactus {

// Returns its id. Throws InputError in the rare case that another model has the same one.
std::string KeepModel(Database& database, const ModelFile& model);

// Both also know the model that this program was built with. The second throws InputError for an unknown id.
std::optional<ModelFile> FindModel(Database& database, const std::string& id);
ModelFile LoadModel(Database& database, const std::string& id);

// Newest first, and then the one that this program was built with.
std::vector<ModelFile> ListModels(Database& database);

// The model in this file. Where there is no such file, the id of a kept model will do. Throws InputError.
ModelFile ReadNamedModel(Database& database, const std::string& path_or_id);

// Reads each model once. What it returns lasts as long as it does.
class ModelCache {
 public:
  explicit ModelCache(Database& database) : database_(database) {}

  // Nothing for the empty id.
  const std::optional<ModelFile>& Get(const std::string& id);

 private:
  Database& database_;
  std::map<std::string, std::optional<ModelFile>> models_;
};

}  // namespace tactus
