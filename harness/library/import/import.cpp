#include "harness/library/import/import.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>
#include <utility>

#include "harness/base/errors.h"
#include "harness/base/parallel.h"
#include "harness/labels/intervals.h"
#include "harness/library/catalogue/label_writer.h"
#include "harness/library/find_tracks.h"
#include "harness/library/import/collection_index.h"
#include "harness/library/import/grid.h"
#include "harness/library/import/offsets.h"

namespace tactus {
namespace {

struct ImportCandidate {
  CatalogueEntry entry;
  std::vector<CollectionIndex::Match> matches;
  bool keeps_labels = false;
};

bool HasGrid(const DjTrack& track) {
  return !track.markers.empty() || !track.beats_s.empty() || !track.problem.empty();
}

bool HasSameGrid(const DjTrack& a, const DjTrack& b) {
  constexpr double kSameTimeS = 0.002;
  const auto same_marker = [](const GridMarker& x, GridMarker y) {
    if (std::abs(x.time_s - y.time_s) <= kSameTimeS) y.time_s = x.time_s;
    return x == y;
  };
  return std::ranges::equal(a.markers, b.markers, same_marker) && a.beats_s == b.beats_s && a.problem == b.problem;
}

ImportCandidate FindCandidate(Catalogue& catalogue, const AudioFile& audio, const ImportOptions& options,
                              const std::stop_token& stop) {
  ImportCandidate candidate{catalogue.Look(audio, stop), {}};
  const CatalogueEntry& entry = candidate.entry;
  candidate.keeps_labels =
      entry.files.verdict == LabelReview::kRejected ||
      (!entry.files.beats.empty() && !(options.replace && IsUnreviewed(catalogue.Summarise(entry).origin)));
  return candidate;
}

// Many albums have an "01 Intro.mp3". An entry belongs to the sound that is most like it, and to none in a tie.
void SettleRivals(std::vector<ImportCandidate>& candidates, std::vector<ImportedTrack>& results) {
  struct Claim {
    int likeness = 0;
    const CatalogueEntry* first = nullptr;
    const CatalogueEntry* rival = nullptr;
  };
  std::unordered_map<const DjTrack*, Claim> claims;
  for (const ImportCandidate& candidate : candidates) {
    for (const auto& match : candidate.matches) {
      if (!match.has_same_length) continue;
      Claim& claim = claims[match.track];
      if (match.likeness > claim.likeness) claim = {match.likeness, &candidate.entry};
      if (match.likeness == claim.likeness && candidate.entry.known.sound != claim.first->known.sound)
        claim.rival = &candidate.entry;
    }
  }
  for (size_t i = 0; i < candidates.size(); ++i) {
    const CatalogueEntry& entry = candidates[i].entry;
    std::erase_if(candidates[i].matches, [&](const auto& match) {
      const Claim& claim = claims[match.track];
      if (claim.first == nullptr) return false;
      if (claim.rival != nullptr && match.likeness == claim.likeness && HasGrid(*match.track)) {
        results[i].error =
            fmt::format("{} could as well be {}; put the right one in a folder named as its was", match.track->location,
                        (claim.first == &entry ? claim.rival : claim.first)->audio.path);
      }
      return claim.rival != nullptr || claim.first->known.sound != entry.known.sound;
    });
  }
}

// A grid is only good for the very file that it was made on, and an entry of another length is of another edit.
const DjTrack* ChooseEntry(std::vector<CollectionIndex::Match> matches, double duration_s) {
  const DjTrack& best = *matches.front().track;
  std::erase_if(matches, [](const auto& match) { return !match.has_same_length; });
  if (matches.empty()) {
    throw InputError(fmt::format("it lasts {:.0f} s, and {} in the collection {:.0f} s", duration_s, best.location,
                                 best.duration_s.value_or(0)));
  }
  const CollectionIndex::Match first = matches.front();
  // An entry that was never analysed gives way to another of the same file.
  std::erase_if(matches, [&](const auto& match) {
    const bool is_same_file = !HasGrid(*first.track) && match.track->bytes && match.track->bytes == first.track->bytes;
    return !HasGrid(*match.track) || (match.likeness < first.likeness && !is_same_file);
  });
  for (const auto& match : matches) {
    if (HasSameGrid(*match.track, *matches[0].track)) continue;
    throw InputError(fmt::format("it could be {} or {}; put it in a folder named as the right one's is",
                                 matches[0].track->location, match.track->location));
  }
  return (matches.empty() ? first : matches.front()).track;
}

void ImportTrack(Catalogue& catalogue, const ImportCandidate& candidate, DjProgram program, bool writes,
                 ImportedTrack& result) {
  const KnownSound& known = candidate.entry.known;
  const std::string contested = std::exchange(result.error, "");
  if (candidate.keeps_labels) {
    result.outcome = ImportOutcome::kHasLabels;
    return;
  }
  if (candidate.matches.empty() && !contested.empty()) throw InputError(contested);
  if (candidate.matches.empty()) return;
  if (!known.error.empty()) throw InputError(known.error);
  const DjTrack& track = *ChooseEntry(candidate.matches, known.duration_s);
  result.location = track.location;
  result.outcome = HasGrid(track) ? ImportOutcome::kImported : ImportOutcome::kNoGrid;
  if (!HasGrid(track)) return;
  const double late_s = ProgramClockLateS(program, track.location, known);
  const Labels labels = LabelsFromGrid(track, program, late_s, known.duration_s);
  if (writes &&
      !SaveProgramsLabels(catalogue, candidate.entry, LabelKind::kBeats, labels, known.duration_s, Durability::kLater))
    result.outcome = ImportOutcome::kHasLabels;
  result.beats = labels.beats_s.size();
  result.bpm = TempoBpm(labels.beats_s);
  result.shift_ms = 0 - 1000 * late_s;
}

}  // namespace

std::string_view NameOf(ImportOutcome outcome) {
  return std::to_array<std::string_view>({"imported", "has-labels", "not-in-collection", "no-grid", "failed"})
      .at(static_cast<size_t>(outcome));
}

std::vector<ImportedTrack> ImportGrids(const DjCollection& collection, const ImportOptions& options,
                                       const std::stop_token& stop, PassedOver* passed_over) {
  Catalogue catalogue(options.music_dir, options.labels_dir,
                      options.dry_run ? Catalogue::Access::kReadOnly : Catalogue::Access::kTiesLabels);
  RefreshExpectingAudio(catalogue, stop);
  if (passed_over != nullptr) *passed_over = catalogue.passed_over();
  const std::vector<AudioFile> files = catalogue.Files();
  std::vector<ImportCandidate> candidates(files.size());
  ParallelFor(files.size(), [&](size_t i) { candidates[i] = FindCandidate(catalogue, files[i], options, stop); });
  // Files that keep their labels are matched too, lest their entries go to others.
  if (!std::ranges::all_of(candidates, &ImportCandidate::keeps_labels)) {
    const CollectionIndex index(collection.tracks, options.music_dir);
    ParallelFor(files.size(), [&](size_t i) {
      if (stop.stop_requested()) throw Interrupted();
      const uint64_t bytes = StatusOfFile(catalogue.AudioPath(files[i])).value_or(FileStatus()).bytes;
      candidates[i].matches = index.MatchesFor(files[i].path, bytes, candidates[i].entry.known);
    });
  }
  std::vector<ImportedTrack> results(files.size());
  SettleRivals(candidates, results);

  // Copies share the labels that the first of them gets.
  std::unordered_map<std::string_view, std::vector<size_t>> by_sound;
  std::vector<const std::vector<size_t>*> sounds;
  for (size_t i = 0; i < files.size(); ++i) {
    std::vector<size_t>& copies = by_sound[candidates[i].entry.known.sound];
    if (copies.empty()) sounds.push_back(&copies);
    copies.push_back(i);
  }
  ParallelFor(sounds.size(), [&](size_t sound) {
    bool is_written = options.dry_run;
    for (const size_t i : *sounds[sound]) {
      if (stop.stop_requested()) throw Interrupted();
      ImportedTrack& result = results[i];
      result.id = files[i].id;
      try {
        ImportTrack(catalogue, candidates[i], collection.program, !is_written, result);
      } catch (const InputError& error) {
        result.outcome = ImportOutcome::kFailed;
        result.error = error.what();
      }
      is_written = is_written || result.outcome == ImportOutcome::kImported;
    }
  });
  const auto is_imported = [](const ImportedTrack& track) { return track.outcome == ImportOutcome::kImported; };
  if (!options.dry_run && std::ranges::any_of(results, is_imported)) SyncFileSystem(catalogue.labels_dir());
  return results;
}

}  // namespace tactus
