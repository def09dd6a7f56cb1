#include "harness/service/music/music_keeper.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "harness/audio/audio.h"
#include "harness/base/errors.h"
#include "harness/base/log.h"
#include "harness/base/parallel.h"
#include "harness/labeller/labeller.h"
#include "harness/labels/labels.h"
#include "harness/service/http/message.h"
#include "harness/service/job_request.h"

namespace tactus {
namespace {

HttpError NoSuchTrack(const std::string& id) {
  return {http_status::kNotFound, fmt::format("the library has no track '{}'", id)};
}

}  // namespace

MusicKeeper::MusicKeeper(LibraryOptions library)
    : library_(std::move(library)),
      worker_([this](const std::stop_token& stop) { RunAtLowPriority([&] { Work(stop); }); }) {}

std::vector<ListedTrack> MusicKeeper::List() const {
  if (library_.music_dir.empty()) return {};
  return ListTracks(library_.music_dir, library_.labels_dir);
}

std::vector<TrackStanding> MusicKeeper::Survey() {
  std::vector<TrackStanding> standings;
  std::deque<LabelVersions> unchecked;
  for (ListedTrack& track : List()) {
    LabelVersions versions(std::move(track));
    const std::scoped_lock lock(mutex_);
    const TrackStanding& standing = standings.emplace_back(Refresh(versions));
    if (standing.has_labels && !standing.warnings) unchecked.push_back(std::move(versions));
  }
  {
    const std::scoped_lock lock(mutex_);
    to_check_ = std::move(unchecked);
  }
  work_waits_.notify_one();
  std::ranges::stable_sort(standings, {}, [](const TrackStanding& standing) {
    return std::pair(standing.state(), standing.origin.confidence.value_or(1));
  });
  return standings;
}

LabelVersions MusicKeeper::Find(const std::string& id) const {
  for (ListedTrack& track : List()) {
    if (track.audio.id == id) return LabelVersions(std::move(track));
  }
  throw NoSuchTrack(id);
}

TrackStanding MusicKeeper::StandingOf(const LabelVersions& versions, const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  TrackStanding standing = Refresh(versions);
  if (standing.has_labels && !standing.warnings) {
    std::erase_if(to_check_, [&](const LabelVersions& other) { return other.track().audio.id == standing.id; });
    to_check_.push_front(versions);
    work_waits_.notify_one();
  }
  if (standing.duration_s || !standing.error.empty()) return standing;
  lock.unlock();
  try {
    standing.duration_s = MeasureDuration(versions.track().audio.path, stop);
  } catch (const InputError& error) {
    standing.error = error.what();
  }
  lock.lock();
  if (TrackStanding& kept = standings_[standing.id]; kept.stamp == standing.stamp && !kept.warnings) kept = standing;
  return standing;
}

TrackStanding& MusicKeeper::Refresh(const LabelVersions& versions) {
  TrackStanding& standing = standings_[versions.track().audio.id];
  const std::string stamp = StampOf(versions);
  if (standing.stamp == stamp) return standing;
  // An edit must not cost the time that it takes to decode the track again.
  const bool same_audio = standing.stamp.starts_with(AudioStampOf(versions));
  const std::optional<double> duration_s = same_audio ? standing.duration_s : std::nullopt;
  standing = ReadStanding(versions);
  standing.duration_s = duration_s;
  return standing;
}

void MusicKeeper::RequireInsideLibrary(const LabelVersions& versions) const {
  const std::string& folder = library_.labels_dir.empty() ? library_.music_dir : library_.labels_dir;
  if (IsInsideFolder(versions.track().save_path, folder) && IsInsideFolder(versions.draft_path(), folder)) return;
  throw HttpError(http_status::kForbidden,
                  fmt::format("{} leads out of {}, and the dashboard changes nothing outside the library",
                              versions.track().save_path.string(), folder));
}

void MusicKeeper::Change(const std::string& id, const std::string& revision,
                         const std::function<void(const LabelVersions&)>& change) {
  const std::scoped_lock changing(changing_);
  const LabelVersions versions = Find(id);
  RequireInsideLibrary(versions);
  if (versions.Revision() != revision) {
    throw HttpError(http_status::kConflict, "these labels have changed since the page read them: load it again");
  }
  change(versions);
  // Two edits can fall within one tick of the file system's clock.
  const std::scoped_lock lock(mutex_);
  standings_[id].stamp = AudioStampOf(versions);
}

void MusicKeeper::Label(const std::vector<std::string>& ids) {
  std::set<std::string> missing(ids.begin(), ids.end());
  std::vector<LabelVersions> wanted;
  for (ListedTrack& track : List()) {
    if (missing.erase(track.audio.id) == 0 && !ids.empty()) continue;
    LabelVersions versions(std::move(track));
    if (versions.CurrentFile().empty()) wanted.push_back(std::move(versions));
  }
  if (!missing.empty()) throw NoSuchTrack(*missing.begin());
  const std::scoped_lock lock(mutex_);
  if (labelling_.done == labelling_.total) labelling_ = {};
  std::set<std::string> queued = {labelling_.track};
  for (const LabelVersions& versions : to_label_) queued.insert(versions.track().audio.id);
  for (LabelVersions& versions : wanted) {
    if (queued.contains(versions.track().audio.id)) continue;
    to_label_.push_back(std::move(versions));
    ++labelling_.total;
  }
  work_waits_.notify_one();
}

void MusicKeeper::CancelLabelling() {
  const std::scoped_lock lock(mutex_);
  labelling_.total -= to_label_.size();
  to_label_.clear();
  labelling_stop_.request_stop();
}

LabellingQueueState MusicKeeper::labelling() const {
  const std::scoped_lock lock(mutex_);
  return labelling_;
}

void MusicKeeper::Work(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (work_waits_.wait(lock, stop, [&] { return !to_label_.empty() || !to_check_.empty(); }) &&
         !stop.stop_requested()) {
    if (!to_check_.empty()) CheckNext(lock, stop);
    if (!to_label_.empty()) LabelNext(lock, stop);
  }
}

void MusicKeeper::LabelNext(std::unique_lock<std::mutex>& lock, const std::stop_token& stop) {
  const LabelVersions versions = std::move(to_label_.front());
  to_label_.pop_front();
  const std::string& id = versions.track().audio.id;
  labelling_.track = id;
  std::stop_source cancel = labelling_stop_ = std::stop_source();
  lock.unlock();
  std::string failure;
  try {
    const std::stop_callback pass_on(stop, [&] { cancel.request_stop(); });
    const ModelLabels made = LabelTrack(versions.track().audio.path, cancel.get_token());
    // A person may have labelled it meanwhile; the revision of no labels is empty.
    Change(id, "", [&](const LabelVersions& fresh) {
      if (!made.labels.origin.trusted.value_or(false)) return fresh.SaveDraft(made.labels, made.duration_s);
      WriteLabels(fresh.track().save_path, id, made.duration_s, made.labels);
    });
  } catch (const Interrupted&) {
    LogInfo("labelling was cancelled");
  } catch (const std::exception& error) {
    failure = error.what();
    LogWarning(failure);
  }
  lock.lock();
  if (!failure.empty()) Refresh(versions).error = failure;
  labelling_.track.clear();
  ++labelling_.done;
}

void MusicKeeper::CheckNext(std::unique_lock<std::mutex>& lock, const std::stop_token& stop) {
  const LabelVersions versions = std::move(to_check_.front());
  to_check_.pop_front();
  TrackStanding standing = standings_[versions.track().audio.id];
  if (standing.warnings || standing.stamp != StampOf(versions)) return;
  lock.unlock();
  CheckStanding(standing, versions, stop);
  lock.lock();
  if (TrackStanding& kept = standings_[standing.id]; kept.stamp == standing.stamp) kept = std::move(standing);
}

}  // namespace tactus
