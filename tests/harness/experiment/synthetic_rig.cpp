#include "tests/harness/experiment/synthetic_rig.h"

#include <algorithm>
#include <tuple>

#include "harness/base/random.h"

namespace tactus::testing {
namespace {

SettingsTable SyntheticSettings() {
  SettingsTable table;
  const auto add = [&](const char* name, SettingInfo::Type type, const char* value, double max) -> SettingInfo& {
    SettingInfo& setting = table.emplace_back();
    setting.name = name;
    setting.type = type;
    setting.default_value = value;
    setting.max = max;
    setting.category = "rhythm";
    setting.sweep_values = {"0", "0.3", "0.7", "1"};
    return setting;
  };
  using enum SettingInfo::Type;
  add("x", kFloat, "0.3", 1).category = "pair";
  add("y", kFloat, "0.3", 1).category = "pair";
  add("count", kInteger, "3", 10).sweep_values = {"1", "3", "8"};
  add("gate", kBool, "off", 1).sweep_values = {"off", "on"};
  add("gated", kFloat, "0.3", 1).needs = "gate";
  add("oldweight", kFloat, "0.3", 1).trackers = {"old"};
  add("oddweight", kFloat, "0.3", 1).trackers = {"odd"};
  add("threshold", kFloat, "0.3", 1).category = "ensemble";
  add("hue", kFloat, "0.3", 1).affects_hearing = false;
  SettingInfo& tracker = add("tracker", kChoice, "new", 2);
  tracker.sweep_values = tracker.choices = {"old", "new", "odd"};
  return table;
}

}  // namespace

SyntheticRig::SyntheticRig(const std::string& kind, uint64_t seed, size_t tracks, size_t devices) : seed_(seed) {
  setup.spec.kind = FindKind(kind);
  setup.spec.rig.seed = seed;
  setup.settings = SyntheticSettings();
  for (size_t i = 0; i < tracks; ++i) {
    Track& track = setup.tracks.emplace_back();
    track.id = track.audio_hash = "t" + std::to_string(i);
    track.window = {0, 6};
    track.labels.beats_s = {5.5};
  }
  for (size_t i = 0; i < devices; ++i) setup.devices.emplace_back().id = "d" + std::to_string(i);
}

void SyntheticRig::SetReplay(bool is_replay) {
  setup.spec.replay = setup.terms.repeats_sound = setup.terms.trials_are_cheap = is_replay;
}

double SyntheticRig::Number(const Configuration& configuration, const std::string& name) const {
  const SettingInfo& setting = *std::ranges::find(setup.settings, name, &SettingInfo::name);
  return ValueToNumber(setting, configuration.contains(name) ? configuration.at(name) : setting.default_value);
}

double SyntheticRig::Draw(uint64_t source, size_t index) const {
  return Random(SubSeed(SubSeed(seed_, source), index)).Normal();
}

double SyntheticRig::MeanDeviceEffect() const {
  double sum = 0;
  for (size_t device = 0; device < setup.devices.size(); ++device) sum += noise.device * Draw('d', device);
  return sum / setup.devices.size();
}

Take SyntheticRig::Play(const Trial& trial, int play) const {
  const size_t device = trial.device_slot % setup.devices.size();
  Take take{trial, play, setup.devices[device].id, simulated, {}, {}, {{"raw_level", 0.1}, {"mic_gain", 40}}};
  const size_t sound = setup.terms.repeats_sound ? trial.repeat * setup.tracks.size() + trial.track : play;
  const Labels& labels = setup.tracks[trial.track].labels;
  if (labels.beats_s.empty()) {
    take.scores.phantom_beats_per_min = 0;
  } else {
    take.scores.f1 = truth(trial.candidate.settings) +
                     (model_gain.contains(trial.candidate.model) ? model_gain.at(trial.candidate.model) : 0) +
                     noise.track * Draw('t', trial.track) + noise.device * Draw('d', device) +
                     noise.value_by_track * Draw(SubSeed(0, Describe(trial.candidate.settings)), trial.track) +
                     noise.repeat * Draw('r', sound * setup.devices.size() + device);
    take.scores.chance_f1 = 0.25;
    take.scores.tempo_jitter_bpm = 1;
    if (labels.onsets_s) take.scores.onset_f1 = 1 - *take.scores.f1;
  }
  spoil(take);
  return take;
}

std::vector<Take> SyntheticRig::Measure(std::span<const Trial> trials) {
  using Round = std::tuple<std::string, size_t, int>;
  std::map<std::pair<Round, size_t>, int> turns_of_device;
  std::map<std::pair<Round, int>, int> play_numbers;
  std::vector<Take> measured;
  for (const Trial& trial : trials) {
    const Round round(trial.stage, trial.track, trial.repeat);
    int& play = play_numbers[{round, turns_of_device[{round, trial.device_slot % setup.devices.size()}]++}];
    if (play == 0) play = ++ledger_->plays;
    ledger_->takes.push_back(measured.emplace_back(Play(trial, play)));
  }
  return measured;
}

void SyntheticRig::Run(SyntheticRig* screen) {
  if (screen != nullptr) screen->ledger_ = this;
  MakeProcedure(setup)->Run({*this, screen});
}

Json SyntheticRig::RunAndReport(SyntheticRig* screen) {
  Run(screen);
  ExperimentReport report = MakeProcedure(setup)->Report(takes);
  PlanNextSteps(setup, supply, report.verdict);
  return report;
}

}  // namespace tactus::testing
