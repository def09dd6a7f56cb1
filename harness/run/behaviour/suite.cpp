#include "harness/run/behaviour/suite.h"

#include <algorithm>
#include <functional>

#include "harness/base/errors.h"
#include "harness/base/parallel.h"
#include "harness/base/random.h"
#include "harness/library/patterns/pattern.h"
#include "harness/library/patterns/synthesiser.h"
#include "harness/rig/check_options.h"
#include "harness/rig/virtual/virtual_fleet.h"
#include "harness/simulation/room/talk.h"

namespace tactus {
namespace {

Audio SoundOfScenario(const Scenario& scenario, const Sequence& sequence, uint64_t seed) {
  Audio audio = Synthesise(sequence, fw::kSampleRateHz);
  if (scenario.voices > 0) {
    const std::vector<float> talk = SynthesiseTalk(audio.duration_s(), scenario.voices, SubSeed(seed, scenario.name));
    std::ranges::transform(audio.samples, talk, audio.samples.begin(), std::plus());
  }
  const size_t end = SamplesIn(scenario.turned_down.end_s, audio.sample_rate_hz);
  for (size_t i = SamplesIn(scenario.turned_down.start_s, audio.sample_rate_hz); i < end; ++i)
    audio.samples.at(i) *= 0.1F;
  return audio;
}

void PlayScenario(BehaviourRow& row, RigOptions rig, const std::vector<Configuration>& configurations,
                  const std::stop_token& stop) {
  if (!row.scenario.room.empty()) {
    rig.room = row.scenario.room;
    rig.noise.clear();
    rig.noise_level_db.reset();
  }
  const VirtualFleet fleet(rig);
  const Sequence sequence = SequencePattern(ParsePattern(row.scenario.pattern, row.scenario.name));
  const Audio audio = SoundOfScenario(row.scenario, sequence, rig.seed);
  for (const Configuration& settings : configurations) {
    VirtualPlay play{[&](const SampleSink& sink) { sink(audio.samples); }, 0, rig.seed, {settings}};
    play.settings.resize(fleet.devices().size());
    const RawTake raw_take = fleet.Play(play, nullptr, stop).front().value();
    row.shortfalls.push_back(raw_take.fault ? raw_take.fault.message
                                            : FindShortfall(row.scenario, sequence.labels, raw_take.events));
  }
}

}  // namespace

BehaviourReport RunBehaviourSuite(const RigOptions& rig, const std::vector<std::string>& trackers,
                                  const std::vector<std::string>& assignments, const std::stop_token& stop) {
  CheckRigOptions(rig);
  if (!IsVirtual(rig)) throw InputError("the behaviour suite runs in simulation: --ports takes sim:1 or emu:IMAGE.uf2");
  const SettingsTable table = VirtualFleet(rig).devices().front().settings;
  const SettingInfo& tracker_setting = FindSetting(table, "tracker");
  Configuration settings = ParseAssignments(table, assignments);
  std::vector<std::string> chosen = trackers;
  if (settings.contains("tracker")) chosen.push_back(settings.at("tracker"));

  BehaviourReport report;
  std::vector<Configuration> configurations;
  for (const std::string& name : chosen.empty() ? tracker_setting.choices : chosen) {
    settings["tracker"] = report.trackers.emplace_back(CanonicalValue(tracker_setting, name));
    configurations.push_back(settings);
  }
  for (Scenario& scenario : BehaviourScenarios()) report.rows.push_back({std::move(scenario), {}});
  ParallelFor(report.rows.size(), [&](size_t row) { PlayScenario(report.rows[row], rig, configurations, stop); });
  return report;
}

}  // namespace tactus
