#include "harness/library/library.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "harness/audio/decoder.h"
#include "harness/base/errors.h"
#include "harness/base/hash.h"
#include "harness/base/log.h"
#include "harness/base/parallel.h"
#include "harness/base/random.h"
#include "harness/base/text.h"
#include "harness/labels/fit.h"
#include "harness/labels/labels.h"
#include "harness/library/find_tracks.h"
#include "harness/library/patterns/built_in.h"
#include "harness/library/sample.h"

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

void ReadRecording(const std::filesystem::path& path, LibraryEntry& entry, const std::stop_token& stop) {
  Decoder decoder(path);
  decoder.SkipToEnd(stop);
  entry.track.audio_path = std::filesystem::absolute(path);
  entry.track.duration_s = static_cast<double>(decoder.position()) / decoder.sample_rate_hz();
  entry.track.audio_hash = HashFile(path, stop);
  entry.warnings.insert(entry.warnings.end(), decoder.warnings().begin(), decoder.warnings().end());
}

// With --start, a sample chooses only the tracks.
std::optional<Window> SampledWindow(const FoundTrack& found, const Labels& labels, double end_s,
                                    const LibraryOptions& options) {
  const LabelOrigin& origin = labels.origin;
  if (origin.review == LabelReview::kRejected || (origin.trusted == false && origin.review != LabelReview::kAccepted))
    return std::nullopt;
  const double length_s = options.duration_s.value_or(kDefaultSampleS);
  if (options.start_s) end_s = std::min(end_s, found.start_s + length_s);
  return ChooseWindow(labels, {found.start_s, end_s}, length_s,
                      SubSeed(SubSeed(options.seed, "window"), found.audio.id));
}

// Nothing for a track that a sample has no use for, which its labels alone usually show.
std::optional<LibraryEntry> ReadEntry(const FoundTrack& found, const LibraryOptions& options,
                                      const std::stop_token& stop) {
  LibraryEntry entry;
  Track& track = entry.track;
  if (found.audio.path.empty()) track = BuiltInTrack(found.audio.id);
  track.id = found.audio.id;
  if (!found.label_files.empty()) track.labels = ReadLabelFiles(found.label_files, &entry.warnings);
  const std::vector<double>& beats_s = track.labels.beats_s;
  if (options.sample && !SampledWindow(found, track.labels, beats_s.empty() ? kLongestAudioS : beats_s.back(), options))
    return std::nullopt;
  if (!found.audio.path.empty()) ReadRecording(found.audio.path, entry, stop);
  if (!found.label_files.empty())
    CheckLabelsFit(track.labels, track.duration_s, found.label_files.beats.string(), entry.warnings);
  track.labels_hash = HashLabels(track.labels);
  track.window = {found.start_s, std::min(track.duration_s, found.start_s + options.duration_s.value_or(INFINITY))};
  if (!options.sample) return entry;
  const std::optional<Window> window = SampledWindow(found, track.labels, track.duration_s, options);
  if (!window) return std::nullopt;
  track.window = *window;
  return entry;
}

void AppendEntries(std::span<const FoundTrack> found, const LibraryOptions& options, const std::stop_token& stop,
                   std::vector<LibraryEntry>& entries) {
  std::vector<std::optional<LibraryEntry>> read(found.size());
  ParallelFor(found.size(), [&](size_t i) {
    if (stop.stop_requested()) throw Interrupted();
    try {
      read[i] = ReadEntry(found[i], options, stop);
    } catch (const InputError& error) {
      LibraryEntry& entry = read[i].emplace();
      entry.track.id = found[i].audio.id;
      entry.error = error.what();
    }
  });
  for (std::optional<LibraryEntry>& entry : read) {
    if (entry) entries.push_back(std::move(*entry));
  }
}

// A track's place in the order depends on its id alone, so a larger sample holds a smaller one, and adding music to
// the folder changes few of the choices.
std::vector<LibraryEntry> SampleEntries(std::vector<FoundTrack> found, size_t wanted, const LibraryOptions& options,
                                        const std::stop_token& stop) {
  std::ranges::stable_sort(found, {}, [&](const FoundTrack& track) { return SubSeed(options.seed, track.audio.id); });
  std::vector<LibraryEntry> entries;
  size_t chosen = 0;
  for (std::span<const FoundTrack> left = found; !left.empty() && chosen < wanted;) {
    const size_t count = std::min(wanted - chosen, left.size());
    AppendEntries(left.first(count), options, stop, entries);
    left = left.subspan(count);
    chosen = std::ranges::count(entries, std::string(), &LibraryEntry::error);
  }
  if (entries.empty()) throw InputError("--sample: no track has a window that steady, trusted labels fill");
  if (chosen < wanted) {
    LogWarning(fmt::format("--sample {}: only {} of the {} can be used", wanted, chosen,
                           Count(found.size(), "labelled track")));
  }
  std::ranges::sort(entries, {}, [](const LibraryEntry& entry) { return entry.track.id; });
  return entries;
}

// One short track need not stop a run over many, unless it was asked for by name.
void DropEmptyWindows(std::vector<LibraryEntry>& entries, const LibraryOptions& options) {
  std::vector<std::string> causes;
  std::erase_if(entries, [&](const LibraryEntry& entry) {
    if (!entry.error.empty() || entry.track.window.duration_s() > 0) return false;
    causes.push_back(fmt::format("{}: {} of {:g} s is past its end at {:.1f} s", Printable(entry.track.id),
                                 options.start_s ? "--start" : "the manifest's seekOffset", entry.track.window.start_s,
                                 entry.track.duration_s));
    return true;
  });
  if (entries.empty() || (!causes.empty() && !options.track_ids.empty())) throw InputError(JoinSome(causes, "\n"));
  for (std::string& cause : causes) cause.insert(0, "skipping ");
  LogSomeWarnings(causes);
}

}  // namespace

std::vector<LibraryEntry> SurveyLibrary(const LibraryOptions& options, const std::stop_token& stop) {
  CheckLibraryOptions(options);
  if (options.sample) return SampleEntries(FindTracks(options), *options.sample, options, stop);
  std::vector<LibraryEntry> entries;
  AppendEntries(FindTracks(options), options, stop, entries);
  DropEmptyWindows(entries, options);
  return entries;
}

void RequireReadable(const std::vector<LibraryEntry>& entries, const LibraryOptions& options) {
  std::vector<std::string> warnings, errors;
  for (const LibraryEntry& entry : entries) {
    warnings.insert(warnings.end(), entry.warnings.begin(), entry.warnings.end());
    if (!entry.error.empty()) errors.push_back(entry.error);
  }
  LogSomeWarnings(warnings);
  if (errors.size() == entries.size()) throw InputError(JoinSome(errors, "\n"));
  if (!errors.empty() && !options.skip_bad && !options.sample) {
    throw InputError(JoinSome(errors, "\n") + "\n--skip-bad goes on with the other tracks.");
  }
  for (std::string& error : errors) error.insert(0, "skipping ");
  LogSomeWarnings(errors);
}

std::vector<Track> LoadLibrary(const LibraryOptions& options, const std::stop_token& stop,
                               std::vector<TrackRemark>* remarks) {
  std::vector<LibraryEntry> entries = SurveyLibrary(options, stop);
  RequireReadable(entries, options);
  std::vector<Track> tracks;
  std::vector<TrackRemark> made;
  std::vector<std::string> rejected;
  for (LibraryEntry& entry : entries) {
    if (entry.track.labels.origin.review == LabelReview::kRejected) {
      rejected.push_back(Printable(entry.track.id));
      entry.error = "its labels were rejected";
    }
    if (entry.error.empty()) {
      for (const std::string& warning : entry.warnings) made.push_back({entry.track.id, warning, false});
      tracks.push_back(std::move(entry.track));
    } else {
      made.push_back({entry.track.id, entry.error, true});
    }
  }
  if (tracks.empty()) throw InputError(fmt::format("the labels of {} were rejected", JoinSome(rejected, ", ")));
  if (!rejected.empty()) LogWarning(fmt::format("skipping {}: their labels were rejected", JoinSome(rejected, ", ")));
  if (remarks != nullptr) *remarks = std::move(made);
  return tracks;
}

std::optional<Labels> FindLabels(const Track& track, const std::string& labels_dir) {
  const std::filesystem::path path = track.audio_path;
  LabelFiles files;
  if (!labels_dir.empty()) {
    // The music folder is not known here, so each tail of the audio's path is tried, the longest first.
    const MusicFolder folder(labels_dir);
    std::string tail = path.relative_path();
    while (files.empty() && tail.find('/') != std::string::npos) {
      files = folder.LabelsAt(tail);
      tail.erase(0, tail.find('/') + 1);
    }
    const bool id_has_folder = track.id.find('/') != std::string::npos;
    if (files.empty()) files = folder.LabelsFor({track.id, path, id_has_folder || tail.empty() ? track.id : tail});
  } else if (path.empty()) {
    if (std::ranges::count(BuiltInPatternIds(), track.id) > 0) return BuiltInTrack(track.id).labels;
  } else if (std::error_code error; std::filesystem::is_directory(path.parent_path(), error)) {
    files = MusicFolder(path.parent_path(), MusicFolder::Depth::kTopOnly).LabelsAt(path.filename());
  }
  if (files.empty()) return std::nullopt;
  std::vector<std::string> warnings;
  Labels labels = ReadLabelFiles(files, &warnings);
  if (track.duration_s > 0) CheckLabelsFit(labels, track.duration_s, files.beats.string(), warnings);
  LogSomeWarnings(warnings);
  return labels;
}

}  // namespace tactus
