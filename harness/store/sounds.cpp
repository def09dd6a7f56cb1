#include "harness/store/sounds.h"

#include <fmt/core.h>

#include "firmware/base/time.h"
#include "harness/base/errors.h"
#include "harness/store/reserve.h"
#include "harness/store/sql.h"

namespace tactus {
namespace {

SoundPiece LoadSoundPiece(Database& database, int64_t take_row, size_t position) {
  Sql query(database, "SELECT flac, gains FROM sound_pieces WHERE take_id = ? AND position = ?", take_row, position);
  if (!query.NextRow()) throw InputError("the captured sound has been deleted");
  SoundPiece piece;
  query.Read(piece.flac, piece.gains);
  return piece;
}

}  // namespace

void AddSound(Database& database, int64_t take_row, const CapturedSound& sound) {
  Sql(database, "INSERT INTO take_sounds VALUES (?, ?, ?, ?, ?, ?)", take_row, sound.first_sample,
      sound.device_to_track.offset_s, sound.device_to_track.rate, sound.frames, sound.pieces)
      .Execute();
  for (size_t position = 0; position < sound.pieces; ++position) {
    const SoundPiece piece = sound.read_piece(position);
    Sql(database, "INSERT INTO sound_pieces VALUES (?, ?, ?, ?)", take_row, position, Blob{piece.gains},
        Blob{piece.flac})
        .Execute();
  }
  KeepReserve(database.path());
}

std::optional<CapturedSound> FindSound(Database& database, int64_t take_row) {
  Sql query(database, "SELECT first_sample, offset_s, rate, frames, pieces FROM take_sounds WHERE take_id = ?",
            take_row);
  if (!query.NextRow()) return std::nullopt;
  CapturedSound sound;
  query.Read(sound.first_sample, sound.device_to_track.offset_s, sound.device_to_track.rate, sound.frames,
             sound.pieces);
  sound.read_piece = [&database, take_row](size_t position) { return LoadSoundPiece(database, take_row, position); };
  return sound;
}

CapturedSound LoadSound(Database& database, ExperimentId capture, const Take& take) {
  Sql row(database, "SELECT id FROM takes WHERE experiment_id = ? AND play = ? AND device_id = ?", capture, take.play,
          take.device_id);
  std::optional<CapturedSound> sound = row.NextRow() ? FindSound(database, row.Column<int64_t>()) : std::nullopt;
  if (!sound) throw InputError(fmt::format("the sound of capture {} has been deleted", capture));
  return std::move(*sound);
}

SoundExtent MeasureSounds(Database& database, ExperimentId capture) {
  Sql query(database,
            fmt::format("SELECT count(*), total(frames), (SELECT total(length(flac) + length(gains)) FROM sound_pieces "
                        "WHERE {0}) FROM take_sounds WHERE {0}",
                        kSoundsOfExperiment),
            capture);
  query.NextRow();
  SoundExtent extent;
  query.Read(extent.takes);
  extent.duration_s = query.Column<double>() * fw::kFrameSamples / fw::kSampleRateHz;
  query.Read(extent.bytes);
  return extent;
}

bool HasWholeSound(Database& database, ExperimentId capture) {
  return !Sql(database,
              "SELECT 1 FROM takes LEFT JOIN take_sounds ON take_id = id WHERE experiment_id = ? AND fault_kind = '' "
              "AND pieces IS NOT (SELECT count(*) FROM sound_pieces p WHERE p.take_id = id)",
              capture)
              .NextRow();
}

}  // namespace tactus
