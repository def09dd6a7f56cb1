#include "harness/library/library.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <span>
#include <tuple>

#include "harness/base/errors.h"
#include "harness/base/log.h"
#include "harness/base/parallel.h"
#include "harness/base/random.h"
#include "harness/base/text.h"
#include "harness/library/find_tracks.h"
#include "harness/library/patterns/built_in.h"
#include "harness/library/read_track.h"
#include "harness/library/recording_parts.h"

namespace tactus {
namespace {

void CheckLibraryOptions(const LibraryOptions& options) {
  if (options.start_s && !(std::isfinite(*options.start_s) && *options.start_s >= 0)) {
    throw InputError(fmt::format("--start must be 0 or more seconds, not {}", *options.start_s));
  }
  if (options.sample && *options.sample < 1) {
    throw InputError(fmt::format("--sample must be 1 or more tracks, not {}", *options.sample));
  }
  if (options.duration_s && !(*options.duration_s > 0)) {
    throw InputError(fmt::format("--duration must be more than 0 seconds, not {}", *options.duration_s));
  }
}

std::vector<ReadTrack> ReadTracks(Catalogue& catalogue, std::span<const FoundTrack> found, const TrackReading& how,
                                  const std::stop_token& stop) {
  std::vector<ReadTrack> read(found.size());
  ParallelFor(found.size(), [&](size_t i) {
    if (stop.stop_requested()) throw Interrupted();
    read[i] = ReadFoundTrack(catalogue, found[i], how, stop);
  });
  return read;
}

// Files of one sound are copies, and so are a song's formats that share one label file.
void MarkCopies(std::vector<ReadTrack>& read) {
  std::vector<ReadTrack*> ranked;
  for (ReadTrack& track : read) {
    if (track.is_rejected || (!track.entries.empty() && track.entries[0].error.empty())) ranked.push_back(&track);
  }
  std::ranges::sort(ranked, {}, [](const ReadTrack* track) { return std::tie(track->copy_rank, track->id); });
  // Union-find by rank, since one file can join two others: it has the sound of one and the label file of the other.
  std::vector<size_t> better(ranked.size());
  const auto best_of = [&](size_t rank) {
    while (better[rank] != rank) rank = better[rank];
    return rank;
  };
  std::map<std::string, size_t> first_with;
  for (size_t rank = 0; rank < ranked.size(); ++rank) {
    better[rank] = rank;
    for (const std::string& shared : {ranked[rank]->sound, ranked[rank]->labels_file}) {
      if (shared.empty()) continue;
      const size_t own = best_of(rank), other = best_of(first_with.emplace(shared, rank).first->second);
      better[std::max(own, other)] = std::min(own, other);
    }
  }
  for (size_t rank = 0; rank < ranked.size(); ++rank)
    ranked[rank]->copy_of = best_of(rank) == rank ? "" : ranked[best_of(rank)]->id;
  for (ReadTrack& track : read) {
    const auto original = first_with.find(track.sound);
    if (track.is_unlabelled && original != first_with.end()) track.copy_of = ranked[best_of(original->second)]->id;
  }
}

size_t CountUsable(const std::vector<ReadTrack>& read) {
  size_t usable = 0;
  for (const ReadTrack& track : read) {
    if (track.copy_of.empty()) usable += std::ranges::count(track.entries, std::string(), &LibraryEntry::error);
  }
  return usable;
}

// A track's place in the order depends on its id alone, so a larger sample holds a smaller one, and adding music to
// the folder changes few of the choices. Tracks with unsteady beats make up the number when the others run out.
std::vector<ReadTrack> ReadSample(Catalogue& catalogue, std::vector<FoundTrack> found, TrackReading how,
                                  const std::stop_token& stop) {
  const uint64_t seed = how.options.seed;
  const auto wanted = static_cast<size_t>(*how.options.sample);
  std::ranges::stable_sort(found, {}, [&](const FoundTrack& track) { return SubSeed(seed, track.audio.id); });
  std::vector<ReadTrack> read;
  size_t usable = 0;
  while (read.size() < found.size() && usable < wanted) {
    const size_t count = std::min(wanted - usable, found.size() - read.size());
    bool found_any = false;
    for (ReadTrack& track : ReadTracks(catalogue, std::span(found).subspan(read.size(), count), how, stop)) {
      found_any = found_any || !track.entries.empty();
      read.push_back(std::move(track));
    }
    if (!found_any) continue;
    MarkCopies(read);
    usable = CountUsable(read);
  }
  how.makes_do = true;
  for (size_t i = 0; i < read.size() && usable < wanted && !how.options.start_s; ++i) {
    if (!read[i].is_unsteady) continue;
    read[i] = ReadFoundTrack(catalogue, found[i], how, stop);
    MarkCopies(read);
    usable = CountUsable(read);
  }
  // A long recording may have brought more than were missing.
  size_t room = wanted;
  for (ReadTrack& track : read) {
    if (!track.copy_of.empty()) track.entries.clear();
    if (track.entries.empty() || !track.entries[0].error.empty()) continue;
    std::ranges::stable_sort(track.entries, {},
                             [&](const LibraryEntry& entry) { return SubSeed(seed, entry.track.id); });
    track.entries.resize(std::min(room, track.entries.size()));
    room -= track.entries.size();
    std::ranges::sort(track.entries, {}, [](const LibraryEntry& entry) { return entry.track.window.start_s; });
  }
  if (usable > 0 && usable < wanted)
    LogWarning(fmt::format("--sample {}: only {} can be used, from {}", wanted, usable, Count(found.size(), "file")));
  std::ranges::sort(read, {}, &ReadTrack::id);
  return read;
}

void RequireLabels(const std::vector<ReadTrack>& read, const LibraryOptions& options) {
  std::vector<std::string> unlabelled;
  for (const ReadTrack& track : read) {
    if (track.is_unlabelled) unlabelled.push_back(track.shown_name);
  }
  if (unlabelled.empty() || (unlabelled.size() < read.size() && options.track_ids.empty())) return;
  const std::string advice = options.music_dir.empty() ? ""
                                                       : fmt::format("\n'harness music label --music {}' makes some.",
                                                                     ShellWord(options.music_dir));
  throw InputError(fmt::format("{}: no labels (ID.beats.json, .beats, .txt, .csv, .lab or .jams) for {}{}",
                               options.labels_dir.empty() ? options.music_dir : options.labels_dir,
                               JoinSome(unlabelled, ", "), advice));
}

// One short track need not stop a run over many, unless it was asked for by name.
void DropEmptyWindows(std::vector<LibraryEntry>& entries, const LibraryOptions& options, LibraryGaps& gaps) {
  std::vector<std::string> causes;
  std::erase_if(entries, [&](const LibraryEntry& entry) {
    if (!entry.error.empty() || entry.track.window.duration_s() > 0) return false;
    const std::string cause = fmt::format("{} of {:g} s is past its end at {:.1f} s",
                                          options.start_s ? "--start" : "the manifest's seekOffset",
                                          entry.track.window.start_s, entry.track.duration_s);
    causes.push_back(fmt::format("{}: {}", Printable(entry.track.id), cause));
    gaps.left_out.push_back({entry.track.id, cause, true});
    return true;
  });
  if (!causes.empty() && (entries.empty() || !options.track_ids.empty())) throw InputError(JoinSome(causes, "\n"));
}

std::vector<LibraryEntry> Survey(const TrackReading& how, const std::stop_token& stop, LibraryGaps& gaps) {
  const LibraryOptions& options = how.options;
  CheckLibraryOptions(options);
  Catalogue catalogue(options.music_dir, options.labels_dir);
  std::vector<FoundTrack> found = FindTracks(catalogue, options, stop);
  gaps.passed_over = catalogue.passed_over();
  std::vector<ReadTrack> read =
      options.sample ? ReadSample(catalogue, std::move(found), how, stop) : ReadTracks(catalogue, found, how, stop);
  if (!options.sample) MarkCopies(read);
  RequireLabels(read, options);

  std::vector<LibraryEntry> entries;
  std::vector<std::string> rejected;
  for (ReadTrack& track : read) {
    if (track.is_rejected) rejected.push_back(Printable(track.id));
    if (!track.copy_of.empty() && (!how.lists_unused || track.entries.empty())) {
      gaps.left_out.push_back({track.id, "it is a copy of " + track.copy_of, true});
      continue;
    }
    gaps.left_out.insert(gaps.left_out.end(), track.left_out.begin(), track.left_out.end());
    for (LibraryEntry& entry : track.entries) {
      entry.copy_of = track.copy_of;
      entries.push_back(std::move(entry));
    }
  }
  DropEmptyWindows(entries, options, gaps);
  std::vector<std::string> warnings;
  warnings.reserve(gaps.left_out.size());
  for (const TrackRemark& remark : gaps.left_out)
    warnings.push_back(fmt::format("skipping {}: {}", remark.id, remark.text));
  LogSomeWarnings(warnings);
  if (!entries.empty()) return entries;
  if (std::ranges::any_of(read, &ReadTrack::is_unsteady))
    throw InputError("--sample: no track has a window that steady, scored beats fill");
  if (rejected.empty()) throw InputError("no track is left to play");
  if (how.lists_unused) return entries;
  throw InputError(fmt::format("the labels of {} were rejected", JoinSome(rejected, ", ")));
}

}  // namespace

std::vector<LibraryEntry> SurveyLibrary(const LibraryOptions& options, const std::stop_token& stop, LibraryGaps* gaps) {
  LibraryGaps unwanted;
  return Survey({.options = options, .lists_unused = !options.sample}, stop, gaps != nullptr ? *gaps : unwanted);
}

void RequireReadable(const std::vector<LibraryEntry>& entries, const LibraryOptions& options) {
  std::vector<std::string> warnings, errors;
  for (const LibraryEntry& entry : entries) {
    warnings.insert(warnings.end(), entry.warnings.begin(), entry.warnings.end());
    if (!entry.error.empty()) errors.push_back(entry.error);
  }
  LogSomeWarnings(warnings);
  if (!errors.empty() && errors.size() == entries.size()) throw InputError(JoinSome(errors, "\n"));
  if (!errors.empty() && !options.skip_bad && !options.sample) {
    throw InputError(JoinSome(errors, "\n") + "\n--skip-bad goes on with the other tracks.");
  }
  for (std::string& error : errors) error.insert(0, "skipping ");
  LogSomeWarnings(errors);
}

size_t CountUsableTracks(const LibraryOptions& options, const std::stop_token& stop) {
  constexpr double kUsualPartS = 300;
  if (options.music_dir.empty()) return BuiltInPatternIds().size();
  Catalogue catalogue(options.music_dir, options.labels_dir, Catalogue::Access::kReadOnly);
  catalogue.Refresh(stop);
  std::set<std::string> sounds, label_files;
  size_t count = 0;
  for (const AudioFile& audio : catalogue.Files()) {
    // A file that has never been read is taken at its name.
    const bool is_known = catalogue.memo().Recall(Memo::Topic::kSound, audio.path, audio.stamp).has_value();
    const CatalogueEntry entry =
        is_known ? catalogue.Look(audio, stop) : catalogue.LookForAbsent(audio, {}, true, stop);
    const LabelSummary summary = catalogue.Summarise(entry);
    const KnownSound& known = entry.known;
    if (!WhyLeftOut(entry, summary).empty() || !summary.error.empty() || !known.error.empty()) continue;
    const bool has_new_labels = entry.files.beats.empty() || label_files.insert(entry.files.original()).second;
    if ((is_known && !sounds.insert(known.sound).second) || !has_new_labels) continue;
    const bool is_cut = known.duration_s > kLongRecordingS && !options.start_s;
    count += is_cut ? static_cast<size_t>(known.duration_s / kUsualPartS) : 1;
  }
  return count;
}

std::vector<Track> LoadLibrary(const LibraryOptions& options, const std::stop_token& stop,
                               std::vector<TrackRemark>* remarks) {
  LibraryGaps gaps;
  std::vector<LibraryEntry> entries = Survey({options}, stop, gaps);
  RequireReadable(entries, options);
  std::vector<Track> tracks;
  std::vector<TrackRemark> made;
  for (LibraryEntry& entry : entries) {
    if (entry.error.empty()) {
      for (const std::string& warning : entry.warnings) made.push_back({entry.track.id, warning, false});
      tracks.push_back(std::move(entry.track));
    } else {
      made.push_back({entry.track.id, entry.error, true});
    }
  }
  made.insert(made.end(), gaps.left_out.begin(), gaps.left_out.end());
  if (remarks != nullptr) *remarks = std::move(made);
  return tracks;
}

}  // namespace tactus
