#include "harness/run/replay/captures.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "firmware/audio/gain_control.h"
#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/rig/replay/hosted_settings.h"
#include "harness/run/stored_experiment.h"
#include "harness/store/baselines.h"
#include "harness/store/erase_sounds.h"
#include "harness/store/provenance.h"
#include "harness/store/sql.h"

namespace tactus {
namespace {

std::vector<ExperimentId> ReplaysOf(Database& database, ExperimentId capture) {
  std::vector<ExperimentId> ids;
  for (Sql query(database, "SELECT id FROM experiments WHERE capture_id = ? ORDER BY id", capture); query.NextRow();)
    ids.push_back(query.Column<ExperimentId>());
  return ids;
}

// Those that are queued, running or could be resumed. One that has not begun names the capture only in its ports, and
// may do so by way of an earlier replay.
std::vector<ExperimentRow> UnfinishedReplaysOf(Database& database, ExperimentId capture) {
  std::vector<ExperimentRow> rows;
  for (Sql query(database,
                 "SELECT id FROM (SELECT id, status, capture_id, spec_json ->> '$.ports[0]' AS port FROM experiments) "
                 "WHERE status != 'finished' AND (capture_id = ?1 OR port LIKE 'replay:%' AND "
                 "CAST(substr(port, 8) AS INTEGER) IN (SELECT id FROM experiments WHERE ?1 IN (id, capture_id))) "
                 "ORDER BY id",
                 capture);
       query.NextRow();) {
    rows.push_back(FindExperiment(database, query.Column<ExperimentId>()));
  }
  return rows;
}

// A baseline may be the capture itself, or a replay of it such as a check.
void RefuseIfBaselineNeeds(Database& database, ExperimentId capture) {
  for (const auto& [name, id] : ListBaselines(database)) {
    if (id != capture && FindExperiment(database, id).capture_id != capture) continue;
    throw InputError(
        fmt::format("baseline {0} needs the sound of capture {1}, and could never be checked again. Forget it "
                    "with 'harness baseline delete {0}', or run: harness captures delete {1} --force",
                    name, capture));
  }
}

}  // namespace

std::vector<CaptureSummary> ListCaptures(Database& database) {
  ExperimentFilter filter;
  filter.kind = NameOf(Kind::kCapture);
  std::vector<CaptureSummary> captures;
  for (const ExperimentRow& row : ListExperiments(database, filter).rows) {
    const SoundExtent sound = MeasureSounds(database, row.id);
    const std::optional<Provenance> made = sound.takes > 0 ? LoadProvenance(database, row.id) : std::nullopt;
    if (!made) continue;
    captures.push_back({row, made->tracks.size(), made->devices.size(), made->devices.front().build, sound,
                        ReplaysOf(database, row.id)});
    if (!HasWholeSound(database, row.id)) captures.back().row.status = "partly-erased";
  }
  return captures;
}

void to_json(Json& json, const CaptureSummary& capture) {
  json["id"] = capture.row.id;
  json["title"] = capture.row.title;
  json["status"] = capture.row.status;
  json["created_at"] = capture.row.created_at;
  json["simulated"] = capture.row.simulated;
  json["plays"] = capture.row.plays;
  json["f1"] = capture.row.f1;
  json["tracks"] = capture.tracks;
  json["devices"] = capture.devices;
  json["takes"] = capture.sound.takes;
  json["duration_s"] = capture.sound.duration_s;
  json["bytes"] = capture.sound.bytes;
  json["build"] = capture.build;
  json["listen"] = SpecOf(capture.row).listen_s;
  json["same_build"] = capture.build == HostedFirmware().build;
  json["replays"] = capture.replays;
}

DeletedCapture DeleteCapture(Database& database, ExperimentId id, bool force) {
  const ExperimentRow row = FindExperiment(database, id);
  if (!IsCapture(row)) {
    throw InputError(fmt::format("experiment {} is not a capture; {}", id,
                                 row.capture_id ? fmt::format("it replays capture {}", *row.capture_id)
                                                : "'harness captures list' shows those"));
  }
  const FileDescriptor claim = ClaimExperiment(database, id);
  DeletedCapture deleted{.id = id, .sound = MeasureSounds(database, id), .stranded_replays = {}};
  if (deleted.sound.takes == 0) return deleted;
  if (!force) RefuseIfBaselineNeeds(database, id);
  for (const ExperimentRow& replay : UnfinishedReplaysOf(database, id)) {
    if (replay.status == status::kRunning)
      throw InputError(fmt::format("experiment {} is replaying capture {}; stop it first", replay.id, id));
    if (replay.status == status::kQueued && !force) {
      throw InputError(
          fmt::format("experiment {0} is queued to replay capture {1}, and would fail. Let it finish, cancel it in the "
                      "dashboard, or "
                      "run: harness captures delete {1} --force",
                      replay.id, id));
    }
    deleted.stranded_replays.push_back(replay.id);
  }
  EraseSounds(database, id);
  return deleted;
}

void to_json(Json& json, const DeletedCapture& deleted) {
  json["id"] = deleted.id;
  json["takes"] = deleted.sound.takes;
  json["bytes"] = deleted.sound.bytes;
  json["stranded_replays"] = deleted.stranded_replays;
}

std::optional<CapturedSound> FindSoundOfTake(Database& database, ExperimentId id, const Setup& setup,
                                             const Take& take) {
  const Trial& trial = take.trial;
  const bool has_sound = InfoOf(setup.spec.kind).keeps_sound || IsReplay(setup.spec);
  // A replay may have fewer tracks than its capture, so their positions differ.
  Sql query(database,
            "SELECT t.id FROM takes t JOIN experiment_tracks m ON m.experiment_id = t.experiment_id AND position = "
            "track_position "
            "WHERE t.experiment_id = (SELECT coalesce(capture_id, id) FROM experiments WHERE id = ?) "
            "AND track_id = ? AND repeat = ? AND device_slot = ? AND device_id = ? AND fault_kind = ''",
            id, setup.tracks.at(trial.track).id, trial.repeat, trial.device_slot, take.device_id);
  if (!has_sound || !take.valid() || !query.NextRow()) return std::nullopt;
  return FindSound(database, query.Column<int64_t>());
}

std::vector<int16_t> RecordedSamples(const CapturedSound& sound) {
  std::vector<int16_t> all;
  for (size_t index = 0; index < sound.pieces; ++index) {
    const std::vector<int16_t> samples = SamplesOf(sound.read_piece(index));
    all.insert(all.end(), samples.begin(), samples.end());
  }
  return all;
}

Audio AudibleSound(const CapturedSound& sound, const Window& window) {
  constexpr float kAudiblePeak = 0.9F;
  Audio audio{fw::kSampleRateHz, std::vector<float>(SamplesIn(window.duration_s(), fw::kSampleRateHz))};
  // The clocks differ by some parts in a million, so the nearest sample will do.
  const auto source_of = [&](size_t place) {
    const double track_s = window.start_s + static_cast<double>(place) / fw::kSampleRateHz;
    return std::llround(sound.device_to_track.Inverse()(track_s) * fw::kSampleRateHz) - sound.first_sample;
  };
  size_t place = 0;
  int64_t piece_start = 0;
  float peak = 1;
  for (size_t index = 0; index < sound.pieces; ++index) {
    const SoundPiece piece = sound.read_piece(index);
    const std::vector<int16_t> samples = SamplesOf(piece);
    for (; place < audio.samples.size() && source_of(place) < piece_start + std::ssize(samples); ++place) {
      if (source_of(place) < piece_start) continue;
      const auto within = static_cast<size_t>(source_of(place) - piece_start);
      const auto gain = static_cast<uint8_t>(piece.gains[within / fw::kFrameSamples]);
      audio.samples[place] = static_cast<float>(samples[within]) / fw::MicGainFactor(gain);
      peak = std::max(peak, std::abs(audio.samples[place]));
    }
    piece_start += std::ssize(samples);
  }
  for (float& sample : audio.samples) sample *= kAudiblePeak / peak;
  return audio;
}

std::string FormatBytes(double bytes) {
  if (bytes < 1e6) return fmt::format("{:.0f} kB", bytes / 1e3);
  return bytes < 1e9 ? fmt::format("{:.0f} MB", bytes / 1e6) : fmt::format("{:.1f} GB", bytes / 1e9);
}

}  // namespace tactus
