#include "harness/run/live/rig_takes.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <set>
#include <tuple>

#include "harness/base/errors.h"
#include "harness/base/log.h"
#include "harness/base/random.h"
#include "harness/experiment/baseline.h"

namespace tactus {

RigTakes::RigTakes(Rig& rig, const Setup& setup, Ledger& ledger, ModelCache& models, Options options)
    : rig_(rig),
      setup_(setup),
      ledger_(ledger),
      models_(models),
      options_(std::move(options)),
      pins_devices_(setup.reference || !setup.images.empty()),
      alive_(rig.devices().size()),
      faults_in_a_row_(rig.devices().size()) {
  std::iota(alive_.begin(), alive_.end(), 0);
  for (size_t slot = 0; pins_devices_ && slot < setup.devices.size(); ++slot) {
    const std::string& id = setup.devices[slot].id;
    const auto present = std::ranges::find(rig.devices(), id, &DeviceInfo::id);
    if (present == rig.devices().end())
      throw InputError(id + " is not here, and this experiment needs all of its devices");
    alive_.at(slot) = present - rig.devices().begin();
  }
  baselines_.reserve(rig.devices().size());
  for (const DeviceInfo& device : rig.devices()) baselines_.push_back(BaselineOf(setup, device));
}

std::vector<Take> RigTakes::Measure(std::span<const Trial> trials) {
  for (auto plays = PlanUnfinished(trials); !plays.empty(); plays = PlanUnfinished(trials)) PlayAll(plays);
  std::vector<Take> takes;
  takes.reserve(trials.size());
  for (const Trial& trial : trials) {
    // A track that was rejected after the experiment began is not played, and scores nothing.
    const Ledger::Entry* entry = ledger_.Find(trial);
    const DeviceInfo& device = rig_.devices()[trial.device_slot % rig_.devices().size()];
    takes.push_back(entry != nullptr ? entry->latest : Take{trial, 0, device.id, device.simulated, {}, {}, {}});
  }
  return takes;
}

std::vector<RigTakes::PlannedPlay> RigTakes::PlanUnfinished(std::span<const Trial> trials) const {
  std::vector<PlannedPlay> plays;
  std::map<std::tuple<std::string, size_t, int>, std::vector<size_t>> plays_of_group;
  std::set<Trial> planned;
  for (const Trial& trial : trials) {
    const Ledger::Entry* entry = ledger_.Find(trial);
    const int attempts = entry != nullptr ? entry->attempts : 0;
    const bool finished = entry != nullptr && (entry->latest.valid() || attempts >= kMostAttempts);
    if (finished || setup_.tracks[trial.track].rejected() || !planned.insert(trial).second) continue;

    // The last attempt goes to the next device, in case the fault is the device's.
    const size_t device =
        alive_[(trial.device_slot + (attempts + 1 == kMostAttempts && !pins_devices_ ? 1 : 0)) % alive_.size()];
    std::vector<size_t>& group = plays_of_group[{trial.stage, trial.track, trial.repeat}];
    auto free = std::ranges::find_if(group, [&](size_t play) { return plays[play].by_device[device] == nullptr; });
    if (free == group.end()) {
      free = group.insert(free, plays.size());
      plays.push_back({std::vector<const Trial*>(rig_.devices().size()), &trial});
    }
    PlannedPlay& play = plays[*free];
    play.by_device[device] = &trial;
    play.attempt = std::max(play.attempt, attempts);
  }
  return plays;
}

PlayRequest RigTakes::RequestFor(const PlannedPlay& play) const {
  PlayRequest request;
  request.track = &setup_.tracks.at(play.first->track);
  request.capture_folder = options_.capture_folder;
  // From what is played and not from when, so that a resumed experiment ends as an unbroken one would.
  const uint64_t of_track = SubSeed(SubSeed(setup_.spec.rig.seed, play.first->stage), request.track->id);
  request.seed = SubSeed(SubSeed(of_track, play.first->repeat), play.attempt);
  for (const Trial* trial : play.by_device) {
    const Candidate& baseline = baselines_[request.settings.size()];
    std::optional<Configuration>& settings = request.settings.emplace_back();
    request.images.push_back(trial != nullptr ? trial->candidate.image : "");
    const Candidate whole = trial != nullptr ? LaidOver(trial->candidate, baseline) : Candidate();
    if (trial != nullptr) settings = whole.settings;
    request.models.push_back(models_.Get(whole.model));
  }
  return request;
}

void RigTakes::PlayAll(const std::vector<PlannedPlay>& plays) {
  std::vector<PlayRequest> requests;
  requests.reserve(plays.size());
  for (const PlannedPlay& play : plays) requests.push_back(RequestFor(play));

  // Losing a device ends the batch too, so that the rest can be planned without it.
  std::stop_source end_batch;
  const std::stop_callback pass_on(options_.stop, [&] { end_batch.request_stop(); });
  bool lost_a_device = false;
  const auto finished = [&](size_t request, std::vector<std::optional<RawTake>> raw_takes) {
    if (lost_a_device) return;
    Store(plays[request], raw_takes);
    lost_a_device = RetireFailingDevices(raw_takes);
    if (lost_a_device) end_batch.request_stop();
  };
  try {
    rig_.Play(requests, {finished, options_.live}, end_batch.get_token());
  } catch (const Interrupted&) {
    if (!lost_a_device || options_.stop.stop_requested()) throw;
  }
}

void RigTakes::Store(const PlannedPlay& play, std::vector<std::optional<RawTake>>& raw_takes) {
  const Track& track = setup_.tracks[play.first->track];
  std::vector<RecordedTake> takes;
  for (size_t index = 0; index < play.by_device.size(); ++index) {
    if (play.by_device[index] == nullptr) continue;
    const DeviceInfo& device = rig_.devices()[index];
    RawTake& raw_take = raw_takes.at(index).value();
    Take take{*play.by_device[index], 0, device.id, device.simulated, raw_take.fault, {}, raw_take.conditions};
    if (take.valid()) {
      take.scores = ScoreEvents(track.labels, track.window, raw_take.events);
    } else {
      LogWarning(fmt::format("{} on {} is invalid: {}", track.id, device.id, take.fault.message));
    }
    takes.push_back({std::move(take), std::move(raw_take.events), std::move(raw_take.sound)});
  }
  ledger_.AddPlay(takes, options_.screening);
}

bool RigTakes::RetireFailingDevices(const std::vector<std::optional<RawTake>>& raw_takes) {
  std::string last_fault;
  for (const size_t device : alive_) {
    if (!raw_takes[device]) continue;
    const Fault& fault = raw_takes[device]->fault;
    faults_in_a_row_[device] = fault ? faults_in_a_row_[device] + 1 : 0;
    if (fault) last_fault = fault.message;
  }
  const auto faults_of = [&](size_t device) { return faults_in_a_row_[device]; };
  const int fewest_faults = faults_of(std::ranges::min(alive_, {}, faults_of));
  const size_t retired = std::erase_if(alive_, [&](size_t device) {
    const bool lost = raw_takes[device] && raw_takes[device]->device_lost;
    if (!lost && (faults_of(device) < kFaultsToRetire || fewest_faults > 0)) return false;
    if (pins_devices_) {
      throw std::runtime_error(fmt::format("{} {} ({}), and no other device can stand in for it",
                                           rig_.devices()[device].id, lost ? "is gone" : "keeps failing", last_fault));
    }
    LogWarning(fmt::format("{} {}; any other devices take over its work", rig_.devices()[device].id,
                           lost ? "is gone" : "keeps failing"));
    return true;
  });
  if (alive_.empty() || fewest_faults >= kFaultsToGiveUp)
    throw std::runtime_error("no device gives valid plays: " + last_fault);
  return retired > 0;
}

}  // namespace tactus
