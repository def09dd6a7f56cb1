#include "harness/library/label_folder.h"

#include <fmt/core.h>

#include <filesystem>
#include <mutex>
#include <system_error>

#include "harness/base/errors.h"
#include "harness/base/parallel.h"
#include "harness/labeller/labeller.h"
#include "harness/labels/intervals.h"
#include "harness/labels/labels.h"
#include "harness/library/doubted_tracks.h"
#include "harness/library/listing.h"

namespace tactus {
namespace {

using LabellingState = LabellingOutcome::State;

// A link that leads nowhere counts too: it is still somebody's.
bool IsTaken(const std::filesystem::path& path) {
  std::error_code error;
  return std::filesystem::exists(std::filesystem::symlink_status(path, error));
}

LabellingOutcome OutcomeOfKept(const ListedTrack& track) {
  LabellingOutcome outcome{track.audio.id};
  if (track.label_files.beats != track.save_path) return outcome;
  try {
    if (const LabelOrigin origin = ReadLabels(track.save_path).origin; origin.maker == LabelMaker::kModel) {
      outcome.confidence = origin.confidence;
      outcome.trusted = origin.trusted.value_or(false);
    }
  } catch (const InputError& error) {
    outcome.state = LabellingState::kUnreadable;
    outcome.error = error.what();
  }
  return outcome;
}

LabellingOutcome SaveIfWanted(const ListedTrack& track, ModelLabels made, bool all) {
  // It may have been labelled meanwhile, or share its labels with the same song in another format.
  if (IsTaken(track.save_path)) return {track.audio.id};
  Labels& labels = made.labels;
  if (all) labels.unscored.clear();
  const bool trusted = labels.origin.trusted.value_or(false);
  if (trusted || all) WriteLabels(track.save_path, track.audio.id, made.duration_s, labels);
  double unscored_s = 0;
  for (const Window& stretch : labels.unscored) unscored_s += stretch.duration_s();
  return {.id = track.audio.id,
          .state = trusted || all ? LabellingState::kWritten : LabellingState::kDoubted,
          .confidence = labels.origin.confidence,
          .trusted = trusted,
          .bpm = TempoBpm(labels.beats_s),
          .unscored_s = unscored_s};
}

}  // namespace

std::vector<LabellingOutcome> LabelFolder(const LabellingOptions& options, const LabellingProgress& progress,
                                          const std::stop_token& stop) {
  const std::vector<ListedTrack> tracks = ListTracks(options.music_dir, options.labels_dir);
  if (tracks.empty()) throw InputError(fmt::format("{}: there are no audio files in it", options.music_dir));
  DoubtedTracks doubted(options.labels_dir.empty() ? options.music_dir : options.labels_dir);
  std::vector<LabellingOutcome> outcomes(tracks.size());
  std::vector<size_t> waiting;
  for (size_t index = 0; index < tracks.size(); ++index) {
    const ListedTrack& track = tracks[index];
    if (track.has_beats() || IsTaken(track.save_path)) {
      outcomes[index] = OutcomeOfKept(track);
    } else if (const auto confidence = options.all ? std::nullopt : doubted.ConfidenceIn(track.audio)) {
      outcomes[index] = {track.audio.id, LabellingState::kDoubted, confidence};
    } else {
      waiting.push_back(index);
    }
  }

  std::mutex mutex;
  size_t done = 0;
  ParallelFor(waiting.size(), [&](size_t turn) {
    if (stop.stop_requested()) throw Interrupted();
    const ListedTrack& track = tracks[waiting[turn]];
    LabellingOutcome& outcome = outcomes[waiting[turn]];
    std::optional<ModelLabels> made;
    try {
      made = LabelTrack(track.audio.path, stop);
    } catch (const InputError& error) {
      outcome = {.id = track.audio.id, .state = LabellingState::kUnreadable, .error = error.what()};
    }
    const std::scoped_lock lock(mutex);
    if (made) outcome = SaveIfWanted(track, *made, options.all);
    if (outcome.state == LabellingState::kDoubted) doubted.Add(track.audio, outcome.confidence.value_or(0));
    ++done;
    if (progress) progress(done, waiting.size(), outcome);
  });
  return outcomes;
}

}  // namespace tactus
