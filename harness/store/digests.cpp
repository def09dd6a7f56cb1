#include "harness/store/digests.h"

#include "harness/store/sql.h"

namespace tactus {

std::string DigestOfResults(Database& database) {
  Sql query(database,
            "SELECT printf('%d %d %.17g', count(*), total(id), total(f1)) FROM experiments WHERE status = 'finished'");
  query.NextRow();
  return query.Column<std::string>();
}

MusicDigest DigestOfMusic(Database& database, ExperimentId id) {
  Sql query(database,
            "SELECT count(*), group_concat(substr(audio_hash, 1, 8) || labels_id || ' ' || start_s || ' ' || end_s) "
            "FROM experiment_tracks WHERE experiment_id = ?",
            id);
  MusicDigest digest;
  query.NextRow();
  query.Read(digest.tracks, digest.text);
  return digest;
}

bool BeginsWithDefaults(Database& database, ExperimentId id) {
  return Sql(database,
             "SELECT 1 FROM takes WHERE experiment_id = ?1 AND settings_json = '{}' "
             "AND stage = (SELECT stage FROM takes WHERE experiment_id = ?1 AND play = 1)",
             id)
      .NextRow();
}

}  // namespace tactus
