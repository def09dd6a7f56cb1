#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <array>
#include <string_view>
#include "harness/experiment/results/setting_value.h"
#include "harness/score/scores.h"
#include "harness/score/statistics/estimate.h"

// The parts that the findings of the kinds share; schemas/experiment.schema.json says what every field means.
//
// A `Keys` function lists the JSON key of every field once, for writing and reading. It calls `key` with a name and a
// field, or with a field alone when that one's keys stand in the same object.

namespace tactus {

enum class ObjectiveKind : uint8_t { kBeatF1, kOnsetF1, kDownbeatF1, kOctaveF1 };

// A score for each of the experiment's tracks, in their order.
using ScoreByTrack = std::vector<std::optional<double>>;

struct TrackName {
  std::string id;
};

// One configuration's means over tracks.
struct MeanScores {
  Scores scores;
  Interval f1_interval;
  size_t scored_tracks = 0;
  size_t locked_tracks = 0;
};

// A score that a winner must not spoil. Both means are over the tracks that gave it to both sides.
struct GuardRail {
  std::string name;
  std::string label;
  std::optional<double> reference;  // empty when no track measures it
  std::optional<double> candidate;
  bool is_broken = false;
};

// One configuration against another, track by track.
struct PairedGain {
  std::optional<double> delta;
  Interval interval;
  std::optional<double> at_most;
  double p_value = 1;
  size_t wins = 0;
  size_t losses = 0;
  size_t ties = 0;
  std::vector<GuardRail> guard_rails;
};

// A contest of two. The gain is b's over a.
struct Duel {
  enum class Winner : uint8_t { kNone, kA, kB };
  struct Side {
    MeanScores means;
    SettingValues settings;
    std::string image = {};  // see Candidate
    std::string program = {};
    std::string model = {};
  };
  struct TrackPair {
    std::string id;
    double a = 0;
    double b = 0;
    double delta = 0;
  };

  PairedGain gain;
  Winner winner = Winner::kNone;
  ObjectiveKind objective = ObjectiveKind::kBeatF1;
  double alpha = 0;
  Side a;
  Side b;
  std::vector<TrackPair> tracks;
};

// In the order of each enum.
constexpr auto NamesOfValues(ObjectiveKind) {
  return std::to_array<std::string_view>({"f1", "onset_f1", "downbeat_f1", "octave_f1"});
}
constexpr auto NamesOfValues(Duel::Winner) { return std::to_array<std::string_view>({"none", "a", "b"}); }

void Keys(auto& key, Scores& scores) {
  for (const ScoreField& field : kScoreFields) key(field.name, scores.*field.value);
}

void Keys(auto& key, TrackName& track) { key("id", track.id); }

void Keys(auto& key, MeanScores& means) {
  key(means.scores);
  key("ci", means.f1_interval);
  key("scored_tracks", means.scored_tracks);
  key("locked_tracks", means.locked_tracks);
}

void Keys(auto& key, GuardRail& rail) {
  key("name", rail.name);
  key("label", rail.label);
  key("reference", rail.reference);
  key("candidate", rail.candidate);
  key("broken", rail.is_broken);
}

void GainKeys(auto& key, PairedGain& gain, std::string_view interval_name) {
  key("delta", gain.delta);
  key(interval_name, gain.interval);
  key("delta_at_most", gain.at_most);
  key("p_value", gain.p_value);
  key("wins", gain.wins);
  key("losses", gain.losses);
  key("ties", gain.ties);
  key("guard_rails", gain.guard_rails);
}

void Keys(auto& key, Duel::Side& side) {
  key(side.means);
  key("settings", side.settings);
  key("model", side.model);
  key("image", side.image);
  key("command", side.program);
}

void Keys(auto& key, Duel::TrackPair& track) {
  key("id", track.id);
  key("a", track.a);
  key("b", track.b);
  key("delta", track.delta);
}

void Keys(auto& key, Duel& duel) {
  GainKeys(key, duel.gain, "ci");
  key("verdict", duel.winner);
  key("objective", duel.objective);
  key("alpha", duel.alpha);
  key("a", duel.a);
  key("b", duel.b);
  key("tracks", duel.tracks);
}

}  // namespace tactus
