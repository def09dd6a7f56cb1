#include "harness/library/read_track.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "harness/audio/decoder.h"
#include "harness/base/errors.h"
#include "harness/base/names.h"
#include "harness/base/random.h"
#include "harness/base/text.h"
#include "harness/labels/fit.h"
#include "harness/labels/labels.h"
#include "harness/library/patterns/built_in.h"
#include "harness/library/recording_parts.h"
#include "harness/library/sample.h"

namespace tactus {
namespace {

std::string UnreadFilesText(const LabelChoice& files) {
  std::vector<std::string> names;
  names.reserve(files.unread.size());
  for (const std::string& path : files.unread) names.push_back(Printable(NameAsUtf8(NameOfPath(path))));
  return names.empty()
             ? ""
             : fmt::format(" (passed over {}: not a name or kind of beat file that is read)", Join(names, ", "));
}

class TrackReader {
 public:
  TrackReader(Catalogue& catalogue, const FoundTrack& found, const TrackReading& how, const std::stop_token& stop)
      : catalogue_(catalogue), found_(found), how_(how), options_(how.options), stop_(stop) {}

  ReadTrack Read() {
    const AudioFile& audio = found_.audio;
    read_.id = audio.id;
    if (is_generated()) {
      entry_ = catalogue_.LookForAbsent(audio, {}, true, stop_);
    } else {
      entry_ = options_.track_ids.empty() ? catalogue_.Glance(audio, stop_) : catalogue_.Look(audio, stop_);
    }
    const LabelSummary summary = catalogue_.Summarise(entry_);
    const bool has_own_labels = is_generated() && options_.labels_dir.empty();
    const std::string why = has_own_labels ? "" : WhyLeftOut(entry_, summary);
    read_.sound = entry_.known.sound;
    read_.labels_file = entry_.files.original();
    read_.copy_rank = CopyRank(entry_, summary);
    read_.is_rejected = summary.origin.review == LabelReview::kRejected;
    read_.is_unlabelled = !why.empty() && !read_.is_rejected;
    if (read_.is_unlabelled) {
      // It is not opened, but an earlier command may have found that it is a copy.
      if (read_.sound.empty() && !is_generated() &&
          catalogue_.memo().Recall(Memo::Topic::kSound, audio.path, audio.stamp)) {
        read_.sound = catalogue_.Identify(audio, stop_).sound;
      }
      const bool has_cause = !entry_.files.refusal.empty() || !entry_.files.draft.empty();
      read_.shown_name =
          Printable(NameAsUtf8(audio.path)) + (has_cause ? " (" + why + ")" : UnreadFilesText(entry_.files));
    }
    if (why.empty() || (read_.is_rejected && how_.lists_unused && entry_.files.has_labels())) ReadEntries();
    if (!why.empty() && read_.entries.empty()) LeaveOut(audio.id, why + UnreadFilesText(entry_.files));
    return std::move(read_);
  }

 private:
  bool is_generated() const { return options_.music_dir.empty(); }
  void LeaveOut(const std::string& id, const std::string& why) { read_.left_out.push_back({id, why, true}); }

  void ReadEntries() {
    try {
      ReadWhole();
    } catch (const InputError& error) {
      read_.entries.clear();
      if (read_.is_rejected) return;
      LibraryEntry& entry = read_.entries.emplace_back();
      entry.track.id = read_.id;
      entry.error = error.what();
    }
  }

  void ReadWhole() {
    const LabelChoice& files = entry_.files;
    LibraryEntry whole;
    Track& track = whole.track;
    if (is_generated()) track = BuiltInTrack(read_.id);
    track.id = read_.id;
    if (files.has_labels()) {
      track.labels = catalogue_.ReadLabels(entry_, &whole.warnings);
      whole.labels_file = catalogue_.LabelPath(files.beats.empty() ? files.onsets : files.beats);
      for (const std::string& path : files.overridden) whole.overridden_files.push_back(catalogue_.LabelPath(path));
    }
    const std::optional<double> start_s = options_.start_s ? options_.start_s : catalogue_.SeekOffset(found_.audio);
    // Its labels alone usually show that a sample has no use for a track.
    const std::vector<double>& beats_s = track.labels.beats_s;
    track.window = {start_s.value_or(0), beats_s.empty() ? kLongestAudioS : beats_s.back()};
    if (options_.sample && !SampledWindow(track)) return LeaveOutUnsteady(track.id);
    if (!is_generated()) ReadAudio(whole);
    if (files.has_labels()) CheckLabelsFit(track.labels, track.duration_s, whole.labels_file, whole.warnings);
    track.labels_hash = HashLabels(track.labels);
    track.window.end_s = track.duration_s;
    const bool is_cut =
        !found_.part_marks.empty() || (!start_s && track.duration_s > kLongRecordingS && !read_.is_rejected);
    is_cut ? AddParts(std::move(whole)) : Add(std::move(whole));
  }

  void ReadAudio(LibraryEntry& entry) {
    const AudioReading reading = catalogue_.ReadThrough(found_.audio, stop_);
    if (!reading.error.empty()) throw InputError(reading.error);
    Track& track = entry.track;
    track.audio_path = std::filesystem::absolute(catalogue_.AudioPath(found_.audio));
    track.audio_hash = reading.file_hash;
    track.duration_s = reading.duration_s;
    track.sound = entry_.known.sound;
    track.artist = entry_.known.artist;
    track.album = entry_.known.album;
    entry.warnings.insert(entry.warnings.end(), reading.warnings.begin(), reading.warnings.end());
  }

  void AddParts(LibraryEntry whole) {
    const std::vector<RecordingPart> parts =
        FindRecordingParts(catalogue_, found_.audio, whole.track.duration_s, stop_);
    std::set<std::string> missing = found_.part_marks;
    if (parts.size() < 2 && missing.empty()) return Add(std::move(whole));
    for (const RecordingPart& part : parts) {
      if (missing.erase(PartId("", part.window.start_s)) == 0 && !found_.part_marks.empty()) continue;
      LibraryEntry entry = whole;
      entry.track.id = PartId(read_.id, part.window.start_s);
      entry.track.recording = read_.id;
      entry.track.window = part.window;
      if (part.repeats && found_.part_marks.empty()) {
        LeaveOut(entry.track.id, "it is the same music as " + PartId(read_.id, parts[*part.repeats].window.start_s));
      } else {
        Add(std::move(entry));
        whole.warnings.clear();
      }
    }
    if (!missing.empty())
      throw InputError(
          fmt::format("{} has no part {}. 'harness music list' shows the ids.", read_.id, *missing.begin()));
  }

  // The track's window is the range from which that to play is taken.
  void Add(LibraryEntry entry) {
    Window& window = entry.track.window;
    if (!options_.sample) {
      window.end_s = std::min(window.end_s, window.start_s + options_.duration_s.value_or(INFINITY));
    } else if (const std::optional<Window> sampled = SampledWindow(entry.track)) {
      window = *sampled;
    } else {
      return LeaveOutUnsteady(entry.track.id);
    }
    read_.entries.push_back(std::move(entry));
  }

  void LeaveOutUnsteady(const std::string& id) {
    read_.is_unsteady = true;
    LeaveOut(id, "--sample found no window in it that steady, scored beats fill");
  }

  // With --start, a sample chooses only the tracks.
  std::optional<Window> SampledWindow(const Track& track) const {
    const double length_s = options_.duration_s.value_or(kDefaultSampleS);
    Window range = track.window;
    if (options_.start_s) range.end_s = std::min(range.end_s, range.start_s + length_s);
    const uint64_t seed = SubSeed(SubSeed(options_.seed, "window"), track.id);

    return ChooseWindow(track.labels, range, length_s, seed, how_.makes_do);
  }

  Catalogue& catalogue_;
  const FoundTrack& found_;
  const TrackReading& how_;
  const LibraryOptions& options_;
  const std::stop_token& stop_;
  CatalogueEntry entry_;
  ReadTrack read_;
};

}  // namespace

ReadTrack ReadFoundTrack(Catalogue& catalogue, const FoundTrack& found, const TrackReading& how,
                         const std::stop_token& stop) {
  return TrackReader(catalogue, found, how, stop).Read();
}

}  // namespace tactus
