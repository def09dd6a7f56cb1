#include "harness/library/import/import.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "harness/audio/audio.h"
#include "harness/base/errors.h"
#include "harness/base/parallel.h"
#include "harness/labels/intervals.h"
#include "harness/labels/labels.h"
#include "harness/library/import/collection_index.h"
#include "harness/library/import/grid.h"
#include "harness/library/import/offsets.h"
#include "harness/library/listing.h"

namespace tactus {
namespace {

using CollectionMatches = std::vector<CollectionIndex::Match>;

bool HasGrid(const DjTrack& track) {
  return !track.markers.empty() || !track.beats_s.empty() || !track.problem.empty();
}

bool MayReplaceLabels(const ListedTrack& listed, const ImportOptions& options) {
  if (!options.replace) return false;
  const LabelOrigin origin = ReadLabelFiles(listed.label_files).origin;
  return origin.review == LabelReview::kNone &&
         (origin.maker == LabelMaker::kModel || origin.maker == LabelMaker::kDjProgram);
}

// Without decoding where it can be had otherwise: a collection has thousands of tracks.
double QuickDuration(const std::filesystem::path& path, const Decoder& decoder, const std::stop_token& stop) {
  if (const std::optional<Mp3Start>& start = decoder.mp3_start())
    return SurveyMp3(path, *start).duration_s - decoder.trimmed_s();
  const double declared_s = decoder.declared_duration_s().value_or(0);
  return declared_s > 0 && declared_s <= kLongestAudioS ? declared_s : MeasureDuration(path, stop);
}

// A grid is only good for the very file that it was made on, and an entry of another length is of another edit.
const DjTrack* ChooseEntry(CollectionMatches matches, double duration_s) {
  constexpr double kSameLengthS = 1.5;  // two of the programs round to whole seconds
  const DjTrack& best = *matches.front().track;
  std::erase_if(matches, [&](const auto& match) {
    return std::abs(match.track->duration_s.value_or(duration_s) - duration_s) > kSameLengthS;
  });
  if (matches.empty()) {
    throw InputError(fmt::format("it lasts {:.0f} s, and {} in the collection {:.0f} s", duration_s, best.location,
                                 best.duration_s.value_or(0)));
  }
  const size_t likeness = matches.front().likeness;
  const DjTrack& first = *matches.front().track;
  std::erase_if(matches, [&](const auto& match) { return match.likeness < likeness || !HasGrid(*match.track); });
  if (matches.size() > 1) {
    throw InputError(fmt::format("it could be {} or {}; put it in a folder named as the right one's is",
                                 matches[0].track->location, matches[1].track->location));
  }
  return matches.empty() ? &first : matches.front().track;
}

void ImportTrack(const ListedTrack& listed, const CollectionMatches& matches, DjProgram program,
                 const ImportOptions& options, const std::stop_token& stop, ImportedTrack& result) {
  if (listed.has_beats() && !MayReplaceLabels(listed, options)) {
    result.outcome = ImportOutcome::kHasLabels;
    return;
  }
  if (matches.empty()) return;
  const Decoder decoder(listed.audio.path);
  const double duration_s = QuickDuration(listed.audio.path, decoder, stop);
  const DjTrack& entry = *ChooseEntry(matches, duration_s);
  result.location = entry.location;
  result.outcome = HasGrid(entry) ? ImportOutcome::kImported : ImportOutcome::kNoGrid;
  if (!HasGrid(entry)) return;
  const double late_s = ProgramClockLateS(program, entry.location, decoder);
  const Labels labels = LabelsFromGrid(entry, program, late_s, duration_s);
  if (!options.dry_run) WriteLabels(listed.save_path, listed.audio.id, duration_s, labels);
  result.beats = labels.beats_s.size();
  result.bpm = TempoBpm(labels.beats_s);
  result.shift_ms = 0 - 1000 * late_s;
}

// Many albums have an "01 Intro.mp3". An entry belongs to the files that are most like it.
void DropOutdoneMatches(std::vector<CollectionMatches>& all) {
  std::map<const DjTrack*, size_t> best;
  for (const CollectionMatches& matches : all) {
    for (const auto& match : matches) best[match.track] = std::max(best[match.track], match.likeness);
  }
  for (CollectionMatches& matches : all) {
    std::erase_if(matches, [&](const auto& match) { return match.likeness < best[match.track]; });
  }
}

}  // namespace

std::string_view NameOf(ImportOutcome outcome) {
  return std::to_array<std::string_view>({"imported", "has-labels", "not-in-collection", "no-grid", "failed"})
      .at(static_cast<size_t>(outcome));
}

std::vector<ImportedTrack> ImportGrids(const DjCollection& collection, const ImportOptions& options,
                                       const std::stop_token& stop) {
  const std::vector<ListedTrack> listed = ListTracks(options.music_dir, options.labels_dir);
  if (listed.empty()) throw InputError(fmt::format("{}: holds no MP3, WAV, FLAC, Ogg or M4A file", options.music_dir));
  const CollectionIndex index(collection.tracks);
  std::vector<CollectionMatches> matches;
  matches.reserve(listed.size());
  for (const ListedTrack& track : listed) matches.push_back(index.MatchesFor(track.audio));
  DropOutdoneMatches(matches);

  std::vector<ImportedTrack> results(listed.size());
  ParallelFor(listed.size(), [&](size_t i) {
    if (stop.stop_requested()) throw Interrupted();
    results[i].id = listed[i].audio.id;
    try {
      ImportTrack(listed[i], matches[i], collection.program, options, stop, results[i]);
    } catch (const InputError& error) {
      results[i].outcome = ImportOutcome::kFailed;
      results[i].error = error.what();
    }
  });
  return results;
}

}  // namespace tactus
