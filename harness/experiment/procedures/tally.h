#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "harness/experiment/procedures/objective.h"
#include "harness/score/statistics/paired_scores.h"

namespace tactus {

// The takes of one stage, sorted by candidate. Invalid ones count as attempts and give no score.
class Tally {
 public:
  Tally(std::string stage, std::span<const Configuration> candidates, std::span<const Take> takes = {});

  // Takes of other stages and configurations are passed over. Throws if simulated and real ones would mix.
  void Add(std::span<const Take> takes);

  size_t candidates() const { return seats_.size(); }
  // The trials that were attempted, whatever came of them.
  size_t Attempts(size_t candidate, size_t track) const;
  // Whether the candidate took part in the track and repeat of the last take.
  bool IsInLatestRound(size_t candidate) const { return seats_[candidate].contains(latest_round_); }

  // The mean of the candidate's takes on each track that gave it this score.
  std::map<size_t, double> ByTrack(size_t candidate, ScoreMember score) const;
  // Every track weighs the same, however many takes it has.
  Estimate Mean(size_t candidate, ScoreMember score) const;
  PairedScores Paired(ScoreMember score) const;

 private:
  struct Entry {
    size_t track;
    size_t device;
    Scores scores;
  };

  std::string stage_;
  std::map<Configuration, size_t> numbers_;
  std::map<std::string, size_t> devices_;
  std::optional<bool> simulated_;
  std::pair<size_t, int> latest_round_;
  std::vector<std::vector<Entry>> entries_;
  std::vector<std::map<std::pair<size_t, int>, std::set<size_t>>> seats_;  // by candidate, then track and repeat
};

std::vector<double> ScoresOf(const std::map<size_t, double>& by_track);

}  // namespace tactus
