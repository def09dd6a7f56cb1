#include "harness/store/provenance.h"

#include <fmt/core.h>

#include "harness/base/json.h"
#include "harness/store/record_json.h"
#include "harness/store/sql.h"

namespace tactus {
namespace {

// The id of the row that holds `value`, which is added if there is none.
int64_t Intern(Database& database, std::string_view table, std::string_view column, const Json& value) {
  const std::string text = DumpJson(value);
  Sql(database, fmt::format("INSERT OR IGNORE INTO {} ({}) VALUES (?)", table, column), text).Execute();
  Sql query(database, fmt::format("SELECT id FROM {} WHERE {} = ?", table, column), text);
  query.NextRow();
  return query.Column<int64_t>();
}

std::vector<Track> LoadStoredTracks(Database& database, ExperimentId id) {
  std::vector<Track> tracks;
  Sql query(database,
            "SELECT track_id, audio_path, audio_hash, labels_hash, duration_s, start_s, end_s, sound, artist, album, "
            "recording, labels_json "
            "FROM experiment_tracks JOIN labels ON labels.id = labels_id WHERE experiment_id = ? ORDER BY position",
            id);
  while (query.NextRow()) {
    Track& track = tracks.emplace_back();
    query.Read(track.id, track.audio_path, track.audio_hash, track.labels_hash, track.duration_s, track.window.start_s,
               track.window.end_s, track.sound, track.artist, track.album, track.recording);
    ParseJson(query.Column<std::string>(), "stored labels").get_to(track.labels);
  }
  return tracks;
}

std::vector<DeviceInfo> LoadStoredDevices(Database& database, ExperimentId id) {
  std::vector<DeviceInfo> devices;
  Sql query(database,
            "SELECT device_id, port, name, dialect, build, settings_version, simulated, git_commit, commit_time FROM "
            "experiment_devices "
            "WHERE experiment_id = ? ORDER BY position",
            id);
  while (query.NextRow()) {
    DeviceInfo& device = devices.emplace_back();
    query.Read(device.id, device.port, device.name, device.dialect, device.build, device.settings_version,
               device.simulated);
    const auto commit = query.Column<std::string>();
    device.commit = Commit::Parse(commit, query.Column<int64_t>());
    device.capabilities = CapabilitiesOfDialect(device.dialect);
  }
  return devices;
}

}  // namespace

void SaveProvenance(Database& database, ExperimentId id, const Provenance& provenance, const std::string& title,
                    int planned_plays) {
  WriteTransaction transaction(database);
  const DeviceInfo& first = provenance.devices.at(0);
  Sql(database,
      "UPDATE experiments SET title = ?, planned_plays = ?, simulated = ?, settings_version = ?, settings_table_id = ? "
      "WHERE id = ?",
      title, planned_plays, first.simulated, first.settings_version,
      Intern(database, "settings_tables", "table_json", provenance.settings), id)
      .Execute();
  for (size_t position = 0; const DeviceInfo& device : provenance.devices) {
    Sql(database, "INSERT INTO experiment_devices VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", id, position++, device.id,
        device.port, device.name, device.dialect, device.build, device.settings_version, device.simulated,
        device.commit.ToString(), device.commit.time_s)
        .Execute();
  }
  for (size_t position = 0; const Track& track : provenance.tracks) {
    Sql(database, "INSERT INTO experiment_tracks VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", id, position++,
        track.id, track.audio_path, track.audio_hash, track.labels_hash,
        Intern(database, "labels", "labels_json", track.labels), track.duration_s, track.window.start_s,
        track.window.end_s, track.sound, track.artist, track.album, track.recording)
        .Execute();
  }
  transaction.commit();
}

std::optional<Provenance> LoadProvenance(Database& database, ExperimentId id) {
  Sql query(database,
            "SELECT table_json FROM experiments e JOIN settings_tables s ON s.id = settings_table_id WHERE e.id = ?",
            id);
  if (!query.NextRow()) return std::nullopt;
  return Provenance{LoadStoredTracks(database, id), LoadStoredDevices(database, id),
                    ParseJson(query.Column<std::string>(), "stored settings").get<SettingsTable>()};
}

void ReplaceLabels(Database& database, ExperimentId id, std::span<const Track> tracks, const std::string& spec_json) {
  Sql(database, "UPDATE experiments SET spec_json = ? WHERE id = ?", spec_json, id).Execute();
  for (size_t position = 0; const Track& track : tracks) {
    Sql(database,
        "UPDATE experiment_tracks SET audio_path = ?, sound = ?, labels_hash = ?, labels_id = ? "
        "WHERE experiment_id = ? AND position = ?",
        track.audio_path, track.sound, track.labels_hash, Intern(database, "labels", "labels_json", track.labels), id,
        position++)
        .Execute();
  }
}

}  // namespace tactus
