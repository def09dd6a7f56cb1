#include "harness/service/music/music_keeper.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <set>

#include "harness/base/errors.h"
#include "harness/base/host_clock.h"
#include "harness/base/log.h"
#include "harness/base/parallel.h"
#include "harness/library/label_folder.h"
#include "harness/library/mending/mender.h"
#include "harness/service/http/message.h"

namespace tactus {
namespace {

// A library of up to this many files is listed again for every request, and all its labels are checked. A larger one is
// listed in the background while the page is in use, and only the tracks that are shown are checked.
constexpr size_t kSmallLibraryFiles = 1000;
constexpr double kLargeLibraryRefreshS = 30;
constexpr double kLongestWaitForReadingS = 3;

}  // namespace

MusicKeeper::MusicKeeper(const LibraryOptions& library)
    : catalogue_(library.music_dir, library.labels_dir),
      worker_([this](const std::stop_token& stop) { RunAtLowPriority([&] { Work(stop); }); }) {}

bool MusicKeeper::Refresh(const std::stop_token& stop) {
  const std::scoped_lock refreshing(refreshing_);
  const bool has_changed = catalogue_.Refresh(stop);
  std::vector<AudioFile> files = has_changed ? catalogue_.Files() : std::vector<AudioFile>();
  const std::scoped_lock lock(mutex_);
  if (has_changed) list_.Replace(std::move(files));
  refreshed_at_s_ = HostSeconds();
  work_waits_.notify_one();
  return has_changed;
}

bool MusicKeeper::RefreshIfQuick(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  if (refreshed_at_s_ && list_.size() > kSmallLibraryFiles) return false;
  lock.unlock();
  return Refresh(stop);
}

bool MusicKeeper::ReadNextStale(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  const std::optional<AudioFile> audio = list_.NextStale();
  if (!audio) return false;
  lock.unlock();
  const TrackStanding standing = ReadStanding(catalogue_, catalogue_.Look(*audio, stop));
  lock.lock();
  list_.Update(standing);
  return true;
}

TrackPage MusicKeeper::List(const TrackQuery& query, const std::stop_token& stop) {
  const bool has_changed = query.limit ? RefreshIfQuick(stop) : Refresh(stop);
  if (has_changed || !query.limit || catalogue_.size() <= kSmallLibraryFiles) {
    const double until_s = HostSeconds() + kLongestWaitForReadingS;
    while ((!query.limit || HostSeconds() < until_s) && ReadNextStale(stop)) continue;
    catalogue_.Flush();
  }
  const std::scoped_lock lock(mutex_);
  TrackPage page = list_.Page(query);
  wants_refresh_ = wants_refresh_ || HostSeconds() > refreshed_at_s_.value_or(0) + kLargeLibraryRefreshS;
  if (!query.only_labelled) {
    to_check_.clear();
    for (const TrackPage::Item& item : page.items) {
      if (item.is_read && to_check_.size() < kSmallLibraryFiles) to_check_.push_back(item.audio);
    }
    if (page.unchecked == 0) to_check_.clear();
    if (list_.size() <= kSmallLibraryFiles) std::ranges::move(list_.Unchecked(), std::back_inserter(to_check_));
  }
  work_waits_.notify_one();
  return page;
}

TrackStanding MusicKeeper::StandingOf(const TrackPage::Item& item, const std::stop_token& stop) {
  if (!item.is_read) return {{item.audio, {}, {}}};
  TrackStanding standing = ReadStanding(catalogue_, catalogue_.Look(item.audio, stop));
  standing.copy_of = item.copy_of;
  return standing;
}

bool MusicKeeper::is_busy() {
  const std::scoped_lock lock(mutex_);
  return wants_refresh_ || list_.NextStale();
}

TrackStanding MusicKeeper::ReadAfresh(const AudioFile& audio, const std::stop_token& stop) {
  TrackStanding standing = ReadStanding(catalogue_, catalogue_.LookAfresh(audio, stop));
  const std::scoped_lock lock(mutex_);
  list_.Update(standing);
  list_.MarkCopiesStale(standing);
  work_waits_.notify_one();
  return standing;
}

TrackStanding MusicKeeper::Open(const AudioFile& audio, const std::stop_token& stop) {
  TrackStanding standing = ReadAfresh(audio, stop);
  const std::scoped_lock lock(mutex_);
  standing.copy_of = list_.CopyOf(audio.id);
  if (standing.awaits_check()) to_check_.push_front(standing.entry.audio);
  work_waits_.notify_one();
  return standing;
}

TrackStanding MusicKeeper::Find(const std::string& id, const std::stop_token& stop) {
  RefreshIfQuick(stop);
  std::vector<AudioFile> files = catalogue_.Named(id, stop);
  if (files.empty() || !StatusOfFile(catalogue_.AudioPath(files[0]))) {
    Refresh(stop);
    files = catalogue_.Named(id, stop);
  }
  if (files.empty()) throw HttpError(http_status::kNotFound, fmt::format("the library has no track '{}'", id));
  if (files.size() > 1) {
    throw HttpError(http_status::kNotFound,
                    fmt::format("'{}' could be the track '{}' or '{}'", id, files[0].id, files[1].id));
  }
  return Open(files[0], stop);
}

TrackStanding MusicKeeper::FindBySound(const std::string& sound, const std::string& likely_path,
                                       const std::stop_token& stop) {
  RefreshIfQuick(stop);
  for (const AudioFile& file : catalogue_.Named(likely_path, stop)) {
    if (TrackStanding standing = Open(file, stop); standing.entry.known.sound == sound) return standing;
  }
  const std::vector<AudioFile> files = FilesWith(sound, stop);
  if (files.empty())
    throw HttpError(http_status::kNotFound, fmt::format("{} is no longer in the library", likely_path));
  return Open(files[0], stop);
}

std::vector<AudioFile> MusicKeeper::FilesWith(const std::string& sound, const std::stop_token& stop) {
  Refresh(stop);
  return catalogue_.FilesWith(sound, stop);
}

TrackStanding MusicKeeper::Change(const AudioFile& audio, const std::function<void(Mender&)>& change,
                                  const std::stop_token& stop) {
  const std::scoped_lock changing(changing_);
  Mender mender(catalogue_, catalogue_.LookAfresh(audio, stop));
  try {
    change(mender);
  } catch (const LabelsChanged& error) {
    throw HttpError(http_status::kConflict, error.what());
  } catch (const OutsideLabelsFolder& error) {
    throw HttpError(http_status::kForbidden, error.what());
  }
  return Open(audio, stop);
}

void MusicKeeper::Label(const std::vector<std::string>& ids, const std::stop_token& stop) {
  std::vector<AudioFile> wanted;
  for (const std::string& id : ids) {
    if (const TrackStanding standing = Find(id, stop); !standing.has_beats()) wanted.push_back(standing.entry.audio);
  }
  if (ids.empty()) {
    for (const TrackPage::Item& item : List({}, stop).items) {
      const TrackStanding standing = StandingOf(item, stop);
      if (!standing.has_beats() && item.copy_of.empty() && standing.state() != TrackState::kRejected)
        wanted.push_back(item.audio);
    }
  }
  const std::scoped_lock lock(mutex_);
  if (labelling_.done == labelling_.total) labelling_ = {};
  std::set<std::string> queued = {labelling_.track};
  for (const AudioFile& audio : to_label_) queued.insert(audio.id);
  for (AudioFile& audio : wanted) {
    if (!queued.insert(audio.id).second) continue;
    to_label_.push_back(std::move(audio));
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
  const auto has_work = [&] { return wants_refresh_ || !to_label_.empty() || !to_check_.empty() || list_.NextStale(); };
  for (std::unique_lock lock(mutex_); work_waits_.wait(lock, stop, has_work) && !stop.stop_requested(); lock.lock()) {
    const bool refreshes = wants_refresh_;
    lock.unlock();
    try {
      if (refreshes) Refresh(stop);
      CheckNext(stop);
      LabelNext(stop);
      const double until_s = HostSeconds() + 1;
      while (HostSeconds() < until_s && ReadNextStale(stop)) continue;
      catalogue_.Flush();
    } catch (const Interrupted&) {
      return;
    } catch (const std::exception& error) {
      LogWarning(error.what());
    }
    const std::scoped_lock done(mutex_);
    wants_refresh_ = wants_refresh_ && !refreshes;
  }
}

void MusicKeeper::LabelNext(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  if (to_label_.empty()) return;
  const AudioFile audio = std::move(to_label_.front());
  to_label_.pop_front();
  labelling_.track = audio.id;
  std::stop_source cancel = labelling_stop_ = std::stop_source();
  lock.unlock();
  std::string failure;
  try {
    const std::stop_callback pass_on(stop, [&] { cancel.request_stop(); });
    const CatalogueEntry entry = catalogue_.LookAfresh(audio, stop);
    for (const LabelKind kind : {LabelKind::kBeats, LabelKind::kDraft})
      RequireInsideLabelsFolder(catalogue_, catalogue_.FreePath(entry, kind));
    failure = LabelAndSave(catalogue_, audio, false, cancel.get_token()).error;
  } catch (const Interrupted&) {
    LogInfo("labelling was cancelled");
  } catch (const std::exception& error) {
    failure = error.what();
  }
  if (!failure.empty()) {
    LogWarning(failure);
    RememberFailure(catalogue_, ReadAfresh(audio, stop), failure);
  }
  Open(audio, stop);
  lock.lock();
  labelling_.track.clear();
  ++labelling_.done;
}

void MusicKeeper::CheckNext(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (!to_check_.empty()) {
    const AudioFile audio = std::move(to_check_.front());
    to_check_.pop_front();
    lock.unlock();
    if (const TrackStanding standing = ReadStanding(catalogue_, catalogue_.Look(audio, stop));
        standing.awaits_check()) {
      CheckStanding(catalogue_, standing, stop);
      ReadAfresh(audio, stop);
      return;
    }
    lock.lock();
  }
}

}  // namespace tactus
