#pragma once

#include "harness/experiment/results/findings.h"
#include "harness/score/statistics/variance.h"

namespace tactus {

struct SweptValue {
  SettingValue value;
  SettingValues settings;  // the swept ones alone
  bool is_default = false;
  bool dropped = false;
  MeanScores means;
  std::optional<double> score;  // the objective
  Interval score_interval;
  PairedGain gain;
  ScoreByTrack by_track;
};

// Of one setting, or one grid.
struct SweepResult {
  enum class Outcome : uint8_t { kWinner, kDefault, kUnclear, kNoEffect };
  struct Leader {
    SettingValues settings;  // all its changes from the defaults
    double delta = 0;
  };
  struct GridInteraction {
    bool interacts = false;
    Interaction test;
    SettingValue one_at_a_time;
    std::string summary;
  };

  std::string param;
  std::vector<std::string> params;
  ObjectiveKind objective = ObjectiveKind::kBeatF1;
  SettingValue default_value;
  std::optional<SettingValue> winner;
  Outcome outcome = Outcome::kUnclear;
  std::string verdict;
  Leader leader;
  double alpha = 0;
  std::vector<SweptValue> values;
  std::optional<GridInteraction> interaction;
};

struct SweepFindings {
  std::vector<TrackName> tracks;
  std::vector<SweepResult> sweeps;
};

constexpr auto NamesOfValues(SweepResult::Outcome) {
  return std::to_array<std::string_view>({"winner", "default", "unclear", "no_effect"});
}

void Keys(auto& key, SweptValue& value) {
  key("value", value.value);
  key("settings", value.settings);
  key("is_default", value.is_default);
  key("dropped", value.dropped);
  key(value.means);
  key("score", value.score);
  key("score_ci", value.score_interval);
  GainKeys(key, value.gain, "delta_ci");
  key("by_track", value.by_track);
}

void Keys(auto& key, SweepResult::Leader& leader) {
  key("settings", leader.settings);
  key("delta", leader.delta);
}

void Keys(auto& key, SweepResult::GridInteraction& interaction) {
  key("interacts", interaction.interacts);
  key("size", interaction.test.size);
  key("p_value", interaction.test.p_value);
  key("one_at_a_time", interaction.one_at_a_time);
  key("summary", interaction.summary);
}

void Keys(auto& key, SweepResult& sweep) {
  key("param", sweep.param);
  key("params", sweep.params);
  key("objective", sweep.objective);
  key("default", sweep.default_value);
  key("winner", sweep.winner);
  key("outcome", sweep.outcome);
  key("verdict", sweep.verdict);
  key("leader", sweep.leader);
  key("alpha", sweep.alpha);
  key("results", sweep.values);
  key("interaction", sweep.interaction);
}

void Keys(auto& key, SweepFindings& findings) {
  key("tracks", findings.tracks);
  key("sweeps", findings.sweeps);
}

}  // namespace tactus
