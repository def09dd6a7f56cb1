#include "harness/store/models.h"

#include <fmt/core.h>

#include <filesystem>

#include "harness/base/errors.h"
#include "harness/base/text.h"
#include "harness/store/sql.h"

namespace tactus {
namespace {

std::optional<ModelFile> FindKeptModel(Database& database, const std::string& id) {
  Sql query(database, "SELECT bytes FROM models WHERE id = ?", id);
  if (!query.NextRow()) return std::nullopt;
  return ModelFile::FromBytes(query.Column<std::string>(), fmt::format("model {} in the database", id));
}

}  // namespace

std::string KeepModel(Database& database, const ModelFile& model) {
  std::string id = model.id();
  if (const std::optional<ModelFile> kept = FindKeptModel(database, id)) {
    if (*kept == model) return id;
    throw InputError(fmt::format("the database holds another model with the id {}; use another database", id));
  }
  const std::string bytes(model.bytes());
  Sql(database, "INSERT OR IGNORE INTO models (id, bytes) VALUES (?, ?)", id, Blob{bytes}).Execute();
  return id;
}

std::optional<ModelFile> FindModel(Database& database, const std::string& id) {
  const ModelFile shipped = ModelFile::Shipped();
  return id == shipped.id() ? shipped : FindKeptModel(database, id);
}

ModelFile LoadModel(Database& database, const std::string& id) {
  if (std::optional<ModelFile> model = FindModel(database, id)) return std::move(*model);
  throw InputError(
      fmt::format("the database has no model '{}'; 'harness models list' shows those it has", Printable(id)));
}

std::vector<ModelFile> ListModels(Database& database) {
  std::vector<ModelFile> models;
  for (Sql query(database, "SELECT id FROM models WHERE id != ? ORDER BY rowid DESC", ModelFile::Shipped().id());
       query.NextRow();)
    models.push_back(LoadModel(database, query.Column<std::string>()));
  models.push_back(ModelFile::Shipped());
  return models;
}

ModelFile ReadNamedModel(Database& database, const std::string& path_or_id) {
  std::error_code unreadable;
  const bool may_be_id = path_or_id.size() == 8 && !std::filesystem::exists(path_or_id, unreadable) &&
                         path_or_id.find_first_not_of("0123456789abcdefABCDEF") == std::string::npos;
  return may_be_id ? LoadModel(database, Lowercase(path_or_id)) : ModelFile::Read(path_or_id);
}

const std::optional<ModelFile>& ModelCache::Get(const std::string& id) {
  if (!models_.contains(id)) models_[id] = id.empty() ? std::nullopt : std::optional(LoadModel(database_, id));
  return models_.at(id);
}

}  // namespace tactus
