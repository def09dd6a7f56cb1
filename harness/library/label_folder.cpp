#include "harness/library/label_folder.h"

#include <mutex>

#include "harness/base/errors.h"
#include "harness/base/parallel.h"
#include "harness/labeller/labeller.h"
#include "harness/labels/intervals.h"
#include "harness/library/catalogue/label_writer.h"
#include "harness/library/find_tracks.h"

namespace tactus {
namespace {

using LabellingState = LabellingOutcome::State;

// Nothing for a track that is still to be listened to.
std::optional<LabellingOutcome> OutcomeSoFar(const Catalogue& catalogue, const CatalogueEntry& entry, bool all) {
  const LabelSummary summary = catalogue.Summarise(entry);
  const LabelOrigin& origin = summary.origin;
  LabellingOutcome outcome{entry.audio.id};
  if (entry.files.beats.empty() && origin.review != LabelReview::kRejected) {
    if (all || origin.tool != LabellerName()) return std::nullopt;
    outcome.state = LabellingState::kDoubted;
  }
  if (origin.maker == LabelMaker::kModel) {
    outcome.confidence = origin.confidence;
    outcome.trusted = origin.trusted.value_or(false);
  }
  if (!summary.error.empty() && origin.review != LabelReview::kRejected) {
    outcome.state = LabellingState::kUnreadable;
    outcome.error = summary.error;
  }
  return outcome;
}

}  // namespace

LabellingOutcome LabelAndSave(Catalogue& catalogue, const AudioFile& audio, bool all, const std::stop_token& stop) {
  // A copy of it may have been labelled since the folder was listed, and a person may label it while we listen.
  const auto look = [&] { return catalogue.LookAfresh(audio, stop); };
  if (std::optional<LabellingOutcome> outcome = OutcomeSoFar(catalogue, look(), all)) return std::move(*outcome);
  std::optional<ModelLabels> made;
  try {
    made = LabelTrack(catalogue.AudioPath(audio), stop);
  } catch (const InputError& error) {
    return {.id = audio.id, .state = LabellingState::kUnreadable, .error = error.what()};
  }
  Labels& labels = made->labels;
  if (all) labels.unscored.clear();
  const bool trusted = labels.origin.trusted.value_or(false);
  static std::mutex saving;
  const std::scoped_lock lock(saving);
  const CatalogueEntry entry = catalogue.LookAfresh(audio, {});
  if (std::optional<LabellingOutcome> outcome = OutcomeSoFar(catalogue, entry, all)) return std::move(*outcome);
  if (!SaveProgramsLabels(catalogue, entry, trusted || all ? LabelKind::kBeats : LabelKind::kDraft, labels,
                          made->duration_s))
    return {audio.id};
  double unscored_s = 0;
  for (const Window& stretch : labels.unscored) unscored_s += stretch.duration_s();
  return {.id = audio.id,
          .state = trusted || all ? LabellingState::kWritten : LabellingState::kDoubted,
          .confidence = labels.origin.confidence,
          .trusted = trusted,
          .bpm = TempoBpm(labels.beats_s),
          .unscored_s = unscored_s};
}

std::vector<LabellingOutcome> LabelFolder(const LabellingOptions& options, const LabellingProgress& progress,
                                          const std::stop_token& stop, PassedOver* passed_over) {
  Catalogue catalogue(options.music_dir, options.labels_dir);
  RefreshExpectingAudio(catalogue, stop);
  if (passed_over != nullptr) *passed_over = catalogue.passed_over();
  const std::vector<AudioFile> files = catalogue.Files();
  std::vector<std::optional<LabellingOutcome>> known(files.size());
  ParallelFor(files.size(),
              [&](size_t i) { known[i] = OutcomeSoFar(catalogue, catalogue.Glance(files[i], stop), options.all); });
  std::vector<LabellingOutcome> outcomes(files.size());
  std::vector<size_t> waiting;
  for (size_t i = 0; i < files.size(); ++i) {
    if (known[i]) outcomes[i] = std::move(*known[i]);
    if (!known[i]) waiting.push_back(i);
  }

  std::mutex mutex;
  size_t done = 0;
  ParallelFor(waiting.size(), [&](size_t turn) {
    const LabellingOutcome& outcome = outcomes[waiting[turn]] =
        LabelAndSave(catalogue, files[waiting[turn]], options.all, stop);
    const std::scoped_lock lock(mutex);
    ++done;
    if (progress) progress(done, waiting.size(), outcome);
  });
  return outcomes;
}

}  // namespace tactus
