#include "harness/run/replay/replayed_takes.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "harness/base/errors.h"
#include "harness/base/parallel.h"
#include "harness/base/text.h"
#include "harness/experiment/baseline.h"
#include "harness/rig/replay/hosted_settings.h"
#include "harness/rig/replay/image_replayer.h"
#include "harness/rig/replay/outside_program.h"
#include "harness/rig/replay/replayer.h"
#include "harness/run/replay/captures.h"
#include "harness/store/provenance.h"

namespace tactus {

// Some configurations on one captured take. Those of one captured play are stored together, with the last.
struct ReplayedTakes::Batch {
  const Source* source = nullptr;
  std::vector<size_t> places;  // among the trials
  bool ends_plays = false;
};

ReplayedTakes::ReplayedTakes(Database& database, ExperimentId id, const Setup& setup, Options options)
    : database_(database), id_(id), setup_(setup), options_(std::move(options)) {
  LoadSources();
  VisitTakes(database, id, {}, [this](const Take& take) {
    if (std::exchange(last_play_, take.play) != take.play) stored_plays_.emplace(PlayKeyOf(take.trial), take.play);
    NoteProgramTake(take);
  });
  for (auto& [command, record] : programs_) record.spoilt = std::min(record.spoilt, 1);  // it may have been mended
}

void ReplayedTakes::LoadSources() {
  const ExperimentId capture = options_.capture;
  std::map<std::string, Candidate> baselines;
  for (const DeviceInfo& device : options_.devices) baselines[device.id] = BaselineOf(setup_, device);
  const std::vector<Track> captured = LoadProvenance(database_, capture).value_or(Provenance()).tracks;
  for (const Take& take : LoadTakes(database_, capture)) {
    const Track& played = captured.at(take.trial.track);
    const auto track = std::ranges::find(setup_.tracks, played.id, &Track::id);
    if (track == setup_.tracks.end()) continue;
    if (!track->HasSoundOf(played))
      throw InputError(
          fmt::format("the audio of {} has changed since the experiment began; start a new one", played.id));
    // A take that was redone replaces the one that failed.
    Source& source = sources_[{track - setup_.tracks.begin(), take.trial.repeat, take.trial.device_slot}] = {
        take, baselines[take.device_id], {}};
    if (!take.valid()) continue;
    CapturedSound& sound = source.sound.emplace(LoadSound(database_, capture, take));
    sound.read_piece = [this, read = sound.read_piece](size_t position) {
      const std::scoped_lock lock(database_mutex_);
      return read(position);
    };
  }
}

const ReplayedTakes::Source& ReplayedTakes::SourceOf(const Trial& trial) const {
  const auto found = sources_.find({trial.track, trial.repeat, trial.device_slot % setup_.devices.size()});
  if (found != sources_.end()) return found->second;
  throw InputError(fmt::format("the capture has no play {} of {}", trial.repeat + 1, setup_.tracks.at(trial.track).id));
}

ReplayedTakes::PlayKey ReplayedTakes::PlayKeyOf(const Trial& trial) {
  const auto number = configuration_numbers_.try_emplace({trial.stage, trial.candidate}, configuration_numbers_.size());
  return {trial.track, trial.repeat, number.first->second};
}

std::vector<Take> ReplayedTakes::Measure(std::span<const Trial> trials) {
  constexpr int kSpoiltTakesToGiveUp = 10;
  std::vector<Take> takes(trials.size());
  const std::vector<Batch> batches = PlanBatches(trials, FindStored(trials, takes));
  std::vector<std::vector<RecordedTake>> results(batches.size());
  std::vector<RecordedTake> unstored;
  std::vector<size_t> places;
  const auto replay = [&](size_t index) {
    results[index] = ReplaySource(*batches[index].source, trials, batches[index].places);
  };
  const auto deliver = [&](size_t index) {
    std::ranges::move(std::exchange(results[index], {}), std::back_inserter(unstored));
    places.insert(places.end(), batches[index].places.begin(), batches[index].places.end());
    if (!batches[index].ends_plays) return;
    Store(unstored);
    for (const RecordedTake& recorded : unstored) NoteProgramTake(recorded.take);
    RequireWorkingPrograms(kSpoiltTakesToGiveUp);
    for (size_t i = 0; i < places.size(); ++i) takes[places[i]] = std::move(unstored[i].take);
    unstored.clear();
    places.clear();
  };
  RunAtLowPriority([&] { ParallelInOrder(batches.size(), replay, deliver); });
  // Those that were asked for twice.
  if (std::ranges::count(takes, 0, &Take::play) > 0) FindStored(trials, takes);
  return takes;
}

std::map<ReplayedTakes::PlayKey, std::vector<size_t>> ReplayedTakes::FindStored(std::span<const Trial> trials,
                                                                                std::vector<Take>& takes) {
  std::map<PlayKey, std::vector<size_t>> wanted;
  for (size_t place = 0; place < trials.size(); ++place) wanted[PlayKeyOf(trials[place])].push_back(place);
  for (auto& [key, places] : wanted) {
    std::map<size_t, Take> known;  // by device slot
    for (auto [play, end] = stored_plays_.equal_range(key); play != end; ++play) {
      for (const RecordedTake& stored : LoadPlay(database_, id_, play->second))
        known[stored.take.trial.device_slot] = stored.take;
    }
    std::vector<size_t> missing;
    for (const size_t place : places) {
      const auto [take, is_new] = known.try_emplace(trials[place].device_slot);
      takes[place] = take->second;
      if (is_new) missing.push_back(place);
    }
    places = std::move(missing);
  }
  std::erase_if(wanted, [](const auto& entry) { return entry.second.empty(); });
  return wanted;
}

std::vector<ReplayedTakes::Batch> ReplayedTakes::PlanBatches(
    std::span<const Trial> trials, const std::map<PlayKey, std::vector<size_t>>& wanted) const {
  // The plays of each captured play, with those that can share the analysis of the sound side by side.
  std::map<std::pair<size_t, int>, std::multimap<size_t, const std::vector<size_t>*>> rounds;
  std::map<std::vector<float>, size_t> analyses;
  for (const auto& [key, places] : wanted) {
    const Trial& trial = trials[places.front()];
    const Configuration hosted = trial.candidate.is_other_firmware() ? Configuration() : trial.candidate.settings;
    const auto analysis = analyses.try_emplace(SoundStageValues(HostedSettings(hosted)), analyses.size());
    rounds[{trial.track, trial.repeat}].emplace(analysis.first->second, &places);
  }
  std::vector<Batch> batches;
  for (const auto& [round, plays] : rounds) {
    for (auto play = plays.begin(); play != plays.end();) {
      std::map<size_t, std::vector<size_t>> by_slot;
      for (size_t count = 0; count < kMostListenersInAReplay && play != plays.end(); ++count, ++play) {
        for (const size_t place : *play->second) by_slot[trials[place].device_slot].push_back(place);
      }
      for (const auto& [slot, places] : by_slot) batches.push_back({&SourceOf(trials[places.front()]), places, false});
      batches.back().ends_plays = true;
    }
  }
  return batches;
}

std::vector<RecordedTake> ReplayedTakes::ReplaySource(const Source& source, std::span<const Trial> trials,
                                                      std::span<const size_t> places) const {
  // The capture has them all; only the kinds that judge devices need them beside the scores.
  const bool keeps_conditions = InfoOf(setup_.spec.kind).has_one_candidate;
  std::vector<RecordedTake> takes(places.size());
  std::vector<fw::Settings> configurations;
  std::vector<fw::neural::Model> models;
  configurations.reserve(places.size());
  for (size_t i = 0; i < places.size(); ++i) {
    Take& take = takes[i].take;
    take.trial = trials[places[i]];
    take.device_id = source.take.device_id;
    take.simulated = source.take.simulated;
    take.fault = source.take.fault;
    if (keeps_conditions) take.conditions = source.take.conditions;
    if (take.trial.candidate.is_other_firmware()) continue;
    configurations.push_back(HostedSettings(LaidOver(take.trial.candidate, source.baseline).settings));
    const std::optional<ModelFile>& model = ModelOf(take.trial.candidate);
    models.push_back(model ? model->view() : fw::neural::Model());
  }
  if (!source.sound) return takes;
  const Track& track = setup_.tracks.at(trials[places.front()].track);
  std::vector<Events> events = Replay(*source.sound, configurations, track.window, options_.stop, models);
  for (size_t hosted = 0; RecordedTake & recorded : takes) {
    Take& take = recorded.take;
    const Candidate& candidate = take.trial.candidate;
    if (candidate.is_other_firmware()) {
      RawTake heard = HearWithOtherFirmware(candidate, *source.sound, track.window);
      take.fault = std::move(heard.fault);
      recorded.events = std::move(heard.events);
    } else {
      recorded.events = std::move(events[hosted++]);
    }
    if (take.valid() && !track.rejected()) take.scores = ScoreEvents(track.labels, track.window, recorded.events);
    // A program's times do not fall on the device's samples.
    if (candidate.program.empty()) recorded.replayed_clock = source.sound->device_to_track;
  }
  return takes;
}

const std::optional<ModelFile>& ReplayedTakes::ModelOf(const Candidate& candidate) const {
  const std::scoped_lock lock(database_mutex_);
  return models_.Get(candidate.model.empty() ? setup_.spec.model : candidate.model);
}

RawTake ReplayedTakes::HearWithOtherFirmware(const Candidate& candidate, const CapturedSound& sound,
                                             const Window& window) const {
  if (candidate.program.empty())
    return ReplayImage(*ImageWithId(setup_.images, candidate.image).uf2, candidate.image, candidate.settings, sound,
                       window, options_.stop, ModelOf(candidate));
  return RunBeatCommand(candidate.program, AudibleSound(sound, window), window.start_s, setup_.spec.command_timeout_s,
                        options_.stop);
}

void ReplayedTakes::NoteProgramTake(const Take& take) {
  if (take.trial.candidate.program.empty() || (take.fault && take.fault.kind != FaultKind::kCrash)) return;
  ProgramRecord& record = programs_[take.trial.candidate.program];
  ++(take.valid() ? record.valid : record.spoilt);
  if (take.fault) record.last_fault = take.fault.message;
}

void ReplayedTakes::RequireWorkingPrograms(int spoilt_takes) const {
  for (const auto& [command, record] : programs_) {
    if (record.valid == 0 && record.spoilt >= spoilt_takes)
      throw std::runtime_error(
          fmt::format("'{}' spoilt every take that it was given: {}", Printable(command), record.last_fault));
  }
}

void ReplayedTakes::Store(std::span<RecordedTake> takes) {
  // A device that stood in for another has two takes of one track, and a play holds one take of each device.
  std::map<std::pair<PlayKey, std::string>, size_t> takes_of_device;
  std::map<std::pair<PlayKey, size_t>, std::vector<RecordedTake*>> grouped;
  for (RecordedTake& recorded : takes) {
    const PlayKey key = PlayKeyOf(recorded.take.trial);
    grouped[{key, takes_of_device[{key, recorded.take.device_id}]++}].push_back(&recorded);
  }
  std::vector<std::vector<RecordedTake>> plays;
  for (const auto& [key, members] : grouped) {
    stored_plays_.emplace(key.first, ++last_play_);
    std::vector<RecordedTake>& play = plays.emplace_back();
    for (RecordedTake* member : members) {
      member->take.play = last_play_;
      play.push_back({member->take, std::move(member->events), nullptr, member->replayed_clock});
    }
  }
  {
    const std::scoped_lock lock(database_mutex_);
    AddPlays(database_, id_, plays);
  }
  options_.on_plays(takes.front().take.trial.track, static_cast<int>(plays.size()));
}

}  // namespace tactus
