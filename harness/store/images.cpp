#include "harness/store/images.h"

#include "harness/base/hash.h"
#include "harness/base/json.h"
#include "harness/store/sql.h"

namespace tactus {
namespace {

std::optional<Uf2Image> FirstImageOf(Sql query) {
  if (!query.NextRow()) return std::nullopt;
  return ParseUf2(query.Column<std::string>(), "a stored image");
}

}  // namespace

std::string KeepImage(Database& database, const Uf2Image& image) {
  std::string hash = HashBytes(image.file);
  Sql(database, "INSERT OR IGNORE INTO images VALUES (?, ?, ?, ?)", hash, image.build, image.commit.ToString(),
      Blob{image.file})
      .Execute();
  return hash;
}

std::optional<Uf2Image> FindKeptImage(Database& database, const std::string& hash) {
  return FirstImageOf({database, "SELECT uf2 FROM images WHERE hash = ?", hash});
}

std::optional<Uf2Image> FindImageOf(Database& database, const DeviceInfo& device) {
  return FirstImageOf({database, "SELECT uf2 FROM images WHERE build = ? ORDER BY git_commit = ? DESC LIMIT 1",
                       device.build, device.commit.ToString()});
}

void SaveTestedImages(Database& database, ExperimentId id, std::span<const TestedImage> images) {
  for (const auto& [role, name, firmware, uf2] : images) {
    Sql(database, "INSERT INTO experiment_images VALUES (?, ?, ?, ?, ?, ?, ?)", id, role, name,
        KeepImage(database, *uf2), firmware.commit.time_s, firmware.settings_version, DumpJson(firmware.settings))
        .Execute();
  }
}

std::vector<TestedImage> LoadTestedImages(Database& database, ExperimentId id) {
  std::vector<TestedImage> images;
  Sql query(database,
            "SELECT uf2, role, name, commit_time, settings_version, table_json FROM experiment_images "
            "JOIN images USING (hash) WHERE experiment_id = ? ORDER BY role",
            id);
  while (query.NextRow()) {
    auto& [role, name, firmware, uf2] = images.emplace_back();
    uf2 = std::make_shared<const Uf2Image>(ParseUf2(query.Column<std::string>(), "a stored image"));
    firmware.build = uf2->build;
    firmware.commit = uf2->commit;
    query.Read(role, name, firmware.commit.time_s, firmware.settings_version);
    ParseJson(query.Column<std::string>(), "stored settings").get_to(firmware.settings);
  }
  return images;
}

}  // namespace tactus
