#include "harness/store/capture_checks.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "harness/base/errors.h"
#include "harness/base/hash.h"
#include "harness/labels/labels.h"
#include "harness/rig/replay/exact_check.h"
#include "harness/store/plays.h"
#include "harness/store/provenance.h"
#include "harness/store/sounds.h"
#include "harness/store/sql.h"

namespace tactus {
namespace {

// Files hold this, so what goes into it must never change.
std::string ChecksumOfCapture(Database& file, ExperimentId capture) {
  Sql pieces(file,
             "SELECT start_s, end_s, first_sample, offset_s, rate, frames, pieces, gains, flac FROM takes t "
             "JOIN experiment_tracks m ON m.experiment_id = t.experiment_id AND m.position = track_position "
             "JOIN take_sounds s ON s.take_id = t.id JOIN sound_pieces p ON p.take_id = t.id "
             "WHERE t.experiment_id = ? ORDER BY t.id, p.position",
             capture);
  std::string checksum;
  while (pieces.NextRow()) {
    for (int number = 0; number < 7; ++number) checksum += fmt::format(" {:.9f}", pieces.Column<double>());
    for (int blob = 0; blob < 2; ++blob) checksum += HashBytes(pieces.Column<std::string>());
    checksum = HashBytes(checksum);
  }
  return checksum;
}

void CheckSeal(Database& file, ExperimentId capture) {
  if (!file.sql().tableExists("capture_seal")) return;  // release 1.0.0 wrote none
  Sql seal(file, "SELECT sha256 FROM capture_seal");
  if (!seal.NextRow() || seal.Column<std::string>() != ChecksumOfCapture(file, capture)) {
    throw InputError("its sound, gains or timing are damaged: they have changed since it was exported");
  }
}

bool IsAtTheSameTime(const TempoSample& one, const TempoSample& other) {
  return std::abs(one.time_s - other.time_s) < 1e-6;
}

}  // namespace

void SealCapture(Database& file, ExperimentId capture) {
  file.sql().exec("CREATE TABLE capture_seal (sha256 TEXT NOT NULL)");
  Sql(file, "INSERT INTO capture_seal VALUES (?)", ChecksumOfCapture(file, capture)).Execute();
}

// Another build, or another model, may find other beats in the same sound. But every build reports its state at the
// same samples, which proves the timing, and the level in those reports seldom changes with the build.
std::vector<std::string> CheckCapture(Database& file, const ExperimentRow& capture, const std::stop_token& stop) {
  CheckSeal(file, capture.id);
  const std::optional<Provenance> made = LoadProvenance(file, capture.id);
  if (!made) throw InputError("its capture was never begun");
  for (const Track& track : made->tracks) {
    if (!track.labels_hash.empty() && HashLabels(track.labels) != track.labels_hash)
      throw InputError(fmt::format("the labels of {} are damaged", track.id));
  }
  std::vector<std::string> at_other_levels;
  for (int play = 1; play <= capture.plays; ++play) {
    for (const RecordedTake& recorded : LoadPlay(file, capture.id, play)) {
      const Take& take = recorded.take;
      if (!take.valid()) continue;
      const Track& track = made->tracks.at(take.trial.track);
      const std::string place = fmt::format("play {} ({}) on {}", play, track.id, take.device_id);
      const Events replayed = ReplayAsCaptured(LoadSound(file, capture.id, take), made->settings,
                                               take.trial.candidate.settings, track.window, stop);
      if (!std::ranges::equal(replayed.tempo, recorded.events.tempo, IsAtTheSameTime)) {
        throw InputError(fmt::format("the timing of {} is damaged: it does not fit what the device reported", place));
      }
      if (!std::ranges::equal(replayed.tempo, recorded.events.tempo, {}, &TempoSample::level, &TempoSample::level))
        at_other_levels.push_back(place);
    }
  }
  if (at_other_levels.empty()) return {};
  return {
      fmt::format("In {} of its takes, first in {}, a replay does not hear the levels that the device reported. "
                  "Either the gains in the file are damaged, or this build hears otherwise than the one that made it.",
                  at_other_levels.size(), at_other_levels.front())};
}

}  // namespace tactus
