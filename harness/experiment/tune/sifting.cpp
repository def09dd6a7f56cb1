#include "harness/experiment/tune/sifting.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>

#include "harness/base/averages.h"
#include "harness/score/statistics/estimate.h"

namespace tactus {
namespace {

using MeasureTrials = std::function<std::vector<Take>(std::span<const Trial>)>;

constexpr auto kKeptAfterRound = std::to_array<size_t>({24, 12, 6});
constexpr int kPlaysPerBaselinePlay = 5;

// The suggested values next below and above the start.
std::vector<std::string> NeighbouringValues(const SettingInfo& setting, const std::string& start) {
  std::map<double, std::string> by_number = {{ValueToNumber(setting, start), start}};
  for (const std::string& value : setting.sweep_values) by_number.try_emplace(ValueToNumber(setting, value), value);
  const auto here = by_number.find(ValueToNumber(setting, start));
  std::vector<std::string> values;
  if (here != by_number.begin()) values.push_back(std::prev(here)->second);
  if (std::next(here) != by_number.end()) values.push_back(std::next(here)->second);
  return values;
}

class Sifter {
 public:
  Sifter(const SettingsTable& table, const SiftingPlan& plan, const MeasureTrials& measure)
      : table_(table), plan_(plan), measure_(measure), plays_left_(plan.plays) {}

  SettingList Run() {
    SettingList kept;
    MeasureBaseline();
    for (const SettingInfo* setting : plan_.settings) {
      if (plan_.baseline.contains(setting->name)) {
        kept.push_back(setting);
      } else if (entries_.empty() || 2 * PlaysPerTurn() < plays_left_) {
        AddEntry(*setting);
      }
    }
    for (size_t round = 0; round < kKeptAfterRound.size() && !entries_.empty(); ++round) {
      const int rounds_left = static_cast<int>(kKeptAfterRound.size() - round);
      PlayTurns(std::max(1, plays_left_ / rounds_left / PlaysPerTurn()));
      std::ranges::stable_sort(entries_, std::greater(), Promise);
      entries_.resize(std::min(entries_.size(), kKeptAfterRound[round]));
    }
    for (const Entry& entry : entries_) {
      if (kept.empty() || Promise(entry) > kNoEffect) kept.push_back(entry.setting);
    }
    return kept;
  }

 private:
  static constexpr double kNoEffect = -2;  // below any gain

  struct Entry {
    const SettingInfo* setting = nullptr;
    std::map<Configuration, std::vector<double>> gains;  // over the baseline, by the step taken
  };

  // What its better step may well gain.
  static double Promise(const Entry& entry) {
    double promise = kNoEffect;
    for (const auto& [step, gains] : entry.gains) {
      const Estimate gain = EstimateMean(gains);
      if (gain.mean != 0 || gain.deviation != 0) promise = std::max(promise, gain.mean + gain.standard_error);
    }
    return promise;
  }

  void AddEntry(const SettingInfo& setting) {
    Entry& entry = entries_.emplace_back(Entry{&setting, {}});
    for (const std::string& value : NeighbouringValues(setting, setting.default_value)) {
      entry.gains.try_emplace(Overlay(table_, plan_.baseline, {{setting.name, value}}));
    }
  }

  int PlaysPerTurn() const {
    size_t steps = 0;
    for (const Entry& entry : entries_) steps += entry.gains.size();
    return std::max(1, static_cast<int>((steps + plan_.devices - 1) / plan_.devices));
  }

  // Where sound repeats, this is the baseline's score on the very same take.
  std::pair<size_t, size_t> BaselineKey(const Trial& trial) const {
    return {trial.track, plan_.repeats_sound ? trial.device_slot : 0};
  }

  // Tracks that are always right or always wrong show little, so those in between come first.
  void MeasureBaseline() {
    tracks_ = plan_.tracks;
    tracks_.resize(std::clamp<size_t>(plan_.plays / kPlaysPerBaselinePlay, 1, tracks_.size()));
    std::vector<Trial> trials;
    for (const size_t track : tracks_) {
      for (size_t slot = 0; slot < plan_.devices; ++slot)
        trials.push_back({kSiftStage, plan_.baseline, track, 0, slot});
    }
    std::map<size_t, std::vector<double>> by_track;
    for (const Take& take : measure_(trials)) {
      const std::optional<double>& score = take.scores.*plan_.objective.score;
      if (!score) continue;
      baseline_scores_[BaselineKey(take.trial)].push_back(*score);
      by_track[take.trial.track].push_back(*score);
    }
    plays_left_ -= static_cast<int>(tracks_.size());
    std::ranges::stable_sort(tracks_, {}, [&](size_t track) { return std::abs(MeanOf(by_track[track]) - 0.5); });
  }

  // In a turn, every step meets one track.
  void PlayTurns(int turns) {
    std::vector<Trial> trials;
    std::vector<std::vector<double>*> gains_of_trial;
    for (; turns > 0 && PlaysPerTurn() <= plays_left_; --turns, ++turn_) {
      const size_t lap = turn_ / tracks_.size();
      size_t slot = lap;
      for (Entry& entry : entries_) {
        for (auto& [step, gains] : entry.gains) {
          trials.push_back({kSiftStage, step, tracks_[turn_ % tracks_.size()],
                            plan_.repeats_sound ? 0 : static_cast<int>(lap), slot++ % plan_.devices});
          gains_of_trial.push_back(&gains);
        }
      }
      plays_left_ -= PlaysPerTurn();
    }
    const std::vector<Take> takes = measure_(trials);
    for (size_t i = 0; i < takes.size(); ++i) {
      const std::optional<double>& score = takes[i].scores.*plan_.objective.score;
      const std::vector<double>& baseline = baseline_scores_[BaselineKey(takes[i].trial)];
      if (score && !baseline.empty()) gains_of_trial[i]->push_back(*score - MeanOf(baseline));
    }
  }

  const SettingsTable& table_;
  const SiftingPlan& plan_;
  const MeasureTrials& measure_;
  int plays_left_;
  size_t turn_ = 0;
  std::vector<size_t> tracks_;
  std::map<std::pair<size_t, size_t>, std::vector<double>> baseline_scores_;
  std::vector<Entry> entries_;
};

}  // namespace

SettingList SettingsToSift(const Setup& setup, const Configuration& baseline) {
  SettingList settings;
  for (const SettingInfo& setting : setup.settings) {
    if (!setting.affects_hearing || setting.name == kTrackerSetting) continue;
    if (std::ranges::count(setup.terms.fixed_settings, setting.name) > 0) continue;
    if (!WhyInert(setup.settings, setting, baseline)) settings.push_back(&setting);
  }
  std::ranges::stable_sort(settings, {}, [](const SettingInfo* setting) {
    return std::pair(setting->trackers.empty(), IsDetectorSetting(setting));
  });
  return settings;
}

SettingList Sift(const SettingsTable& table, const SiftingPlan& plan, const MeasureTrials& measure) {
  return Sifter(table, plan, measure).Run();
}

}  // namespace tactus
