#include "harness/library/follow_tracks.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>

#include "harness/base/errors.h"
#include "harness/base/text.h"
#include "harness/labels/fit.h"
#include "harness/labels/labels.h"
#include "harness/library/catalogue/catalogue.h"
#include "harness/library/find_tracks.h"
#include "harness/library/patterns/built_in.h"

namespace tactus {
namespace {

using FollowedAudio = FollowedTrack::Audio;

constexpr std::string_view kStoredLabelsUsed = ", so the stored labels are used";

class TrackFollower {
 public:
  TrackFollower(const LibraryOptions& library, const std::stop_token& stop)
      : music_dir_(library.music_dir),
        stop_(stop),
        catalogue_(StatusOfFile(music_dir_) ? music_dir_ : "", library.labels_dir) {
    catalogue_.Refresh(stop);
    for (AudioFile& file : catalogue_.Files()) files_.emplace(file.path, std::move(file));
  }

  FollowedTrack Follow(const Track& stored) {
    FollowedTrack followed{stored};
    Track& track = followed.track;
    const CatalogueEntry entry = Find(followed);
    std::optional<Labels> labels;
    const LabelSummary summary = catalogue_.Summarise(entry);
    if (summary.origin.review == LabelReview::kRejected) {
      labels = stored.labels;
      labels->origin.review = LabelReview::kRejected;
    } else if (entry.files.has_labels()) {
      labels = Read(entry, followed);
    } else if (stored.audio_path.empty() && catalogue_.labels_lie_beside_audio() &&
               followed.audio == FollowedAudio::kPresent) {
      labels = BuiltInTrack(stored.id).labels;
    }
    if (!labels) return followed;
    followed.has_labels = true;
    track.labels = std::move(*labels);
    track.labels_hash = HashLabels(track.labels);
    followed.is_relabelled = track.labels_hash != HashLabels(stored.labels);
    return followed;
  }

 private:
  static bool IsStillGenerated(const Track& track) {
    return std::ranges::count(BuiltInPatternIds(), track.id) > 0 && BuiltInTrack(track.id).HasSoundOf(track);
  }

  std::string PathWithinMusic(const Track& track) const {
    if (track.audio_path.empty()) return track.id;
    const std::filesystem::path path = track.audio_path;
    std::error_code error;
    for (const auto& folder :
         {std::filesystem::absolute(music_dir_, error), std::filesystem::weakly_canonical(music_dir_, error)}) {
      for (const auto& spelt : {path, std::filesystem::weakly_canonical(path.parent_path(), error) / path.filename()}) {
        const std::filesystem::path relative = spelt.lexically_normal().lexically_relative(folder.lexically_normal());
        if (!music_dir_.empty() && !relative.empty() && *relative.begin() != "..") return relative;
      }
    }
    return path.relative_path();
  }

  bool HasSoundOf(const AudioFile& file, const Track& track) {
    constexpr double kRoughLengthS = 0.5;
    const KnownSound known = catalogue_.Identify(file, stop_);
    if (!track.sound.empty()) return known.sound == track.sound;
    return known.error.empty() && std::abs(known.duration_s - track.duration_s) < kRoughLengthS &&
           catalogue_.ReadThrough(file, stop_).file_hash == track.audio_hash;
  }

  std::optional<AudioFile> FindAudio(const Track& track, const std::string& path) {
    if (track.audio_path.empty()) return std::nullopt;
    if (const auto same = files_.find(path); same != files_.end() && HasSoundOf(same->second, track))
      return same->second;
    if (!track.sound.empty()) {
      const std::vector<AudioFile> moved = catalogue_.FilesWith(track.sound, stop_);
      return moved.empty() ? std::nullopt : std::optional(moved.front());
    }
    for (const auto& [other_path, file] : files_) {
      if (HasSoundOf(file, track)) return file;
    }
    return std::nullopt;
  }

  CatalogueEntry Find(FollowedTrack& followed) {
    Track& track = followed.track;
    const std::string path = PathWithinMusic(track);
    KnownSound known;
    known.sound = track.sound;
    known.duration_s = track.duration_s;
    const std::optional<AudioFile> file = FindAudio(track, path);
    if (!file) {
      const bool is_replaced = !track.audio_path.empty() && files_.contains(path);
      if (!track.audio_path.empty()) followed.audio = is_replaced ? FollowedAudio::kReplaced : FollowedAudio::kGone;
      if (track.audio_path.empty() && !IsStillGenerated(track)) followed.audio = FollowedAudio::kReplaced;
      return catalogue_.LookForAbsent({track.id, path}, known, !is_replaced, stop_);
    }
    CatalogueEntry entry = catalogue_.Look(*file, stop_);
    track.sound = entry.known.sound;
    if (file->path == path) return entry;
    track.audio_path = std::filesystem::absolute(catalogue_.AudioPath(*file));
    // Labels that are tied to nothing stay behind under the old name.
    const bool is_unlabelled = !entry.files.has_labels() && !entry.files.verdict;
    return is_unlabelled ? catalogue_.LookForAbsent({track.id, path}, entry.known, !files_.contains(path), stop_)
                         : entry;
  }

  std::optional<Labels> Read(const CatalogueEntry& entry, FollowedTrack& followed) {
    try {
      std::vector<std::string> warnings;
      Labels labels = catalogue_.ReadLabels(entry, &warnings);
      if (const double duration_s = followed.track.duration_s; duration_s > 0)
        CheckLabelsFit(labels, duration_s, catalogue_.LabelPath(entry.files.beats), warnings);
      LogSomeWarnings(warnings);
      return labels;
    } catch (const InputError& error) {
      followed.error = error.what();
      return std::nullopt;
    }
  }

  std::string music_dir_;
  const std::stop_token& stop_;
  Catalogue catalogue_;
  std::map<std::string, AudioFile> files_;
};

}  // namespace

std::vector<FollowedTrack> FollowTracks(const std::vector<Track>& stored, const LibraryOptions& library,
                                        const std::stop_token& stop) {
  TrackFollower follower(library, stop);
  std::vector<FollowedTrack> followed;
  followed.reserve(stored.size());
  for (const Track& track : stored) followed.push_back(follower.Follow(track));
  return followed;
}

void FindAudioAgain(std::vector<Track>& tracks, const LibraryOptions& library, const std::stop_token& stop) {
  const std::vector<FollowedTrack> followed = FollowTracks(tracks, library, stop);
  for (size_t i = 0; i < tracks.size(); ++i) {
    Track& track = tracks[i];
    if (followed[i].audio != FollowedAudio::kPresent && !track.rejected()) {
      throw InputError(fmt::format("the audio of {} has {} since the experiment began; put it back, or start a new one",
                                   Printable(track.id),
                                   followed[i].audio == FollowedAudio::kGone ? "gone" : "changed"));
    }
    track.audio_path = followed[i].track.audio_path;
  }
}

std::vector<TrackRemark> Relabelling::After(std::vector<TrackRemark> earlier, const std::vector<Track>& tracks) const {
  std::erase_if(earlier, [&](const TrackRemark& remark) {
    const auto is_repeated = [&](const TrackRemark& now) { return now.id == remark.id && now.text == remark.text; };
    const bool may_pass = remark.text == kWhyRejected || remark.text.ends_with(kStoredLabelsUsed);
    return (may_pass && std::ranges::count(tracks, remark.id, &Track::id) > 0) ||
           std::ranges::any_of(remarks, is_repeated);
  });
  earlier.insert(earlier.end(), remarks.begin(), remarks.end());
  return earlier;
}

Relabelling RelabelTracks(std::vector<Track>& tracks, const LibraryOptions& library, bool must_find_all,
                          const std::stop_token& stop) {
  Relabelling relabelling;
  std::vector<FollowedTrack> followed = FollowTracks(tracks, library, stop);
  std::vector<std::string> warnings;
  for (size_t i = 0; i < tracks.size(); ++i) {
    const auto& [track, audio, has_labels, is_relabelled, error] = followed[i];
    if (!error.empty()) throw InputError(error);
    if (!has_labels && must_find_all && audio != FollowedAudio::kReplaced)
      throw InputError(fmt::format("{}: there are no labels for {}", library.labels_dir, Printable(track.id)));
    if (is_relabelled) relabelling.changed.push_back(track.id);
    if (is_relabelled || track.rejected() != tracks[i].rejected()) relabelling.changes_scores = true;
    std::string text;
    if (track.rejected()) {
      text = kWhyRejected;
    } else if (is_relabelled) {
      text = "its labels have changed since it was played, and the new ones are used";
    } else if (!has_labels) {
      text =
          audio == FollowedAudio::kReplaced ? "its audio has changed since it was played" : "its label files are gone";
      text += kStoredLabelsUsed;
    }
    if (!text.empty()) {
      warnings.push_back(fmt::format("{}{}: {}", track.rejected() ? "skipping " : "", track.id, text));
      // Without label files nothing has changed, so the report has nothing to add.
      if (has_labels || audio == FollowedAudio::kReplaced)
        relabelling.remarks.push_back({track.id, text, track.rejected()});
    }
    tracks[i] = track;
  }
  LogSomeWarnings(warnings);
  return relabelling;
}

}  // namespace tactus
