#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "harness/experiment/contest/objective.h"
#include "harness/experiment/take_list.h"
#include "harness/score/statistics/paired_scores.h"

namespace tactus {

// The takes of one stage, sorted by candidate. Invalid ones count as attempts and give no score.
class Tally {
 public:
  Tally(std::string stage, std::span<const Candidate> candidates, const TakeList& takes = {});

  // Takes of other stages and configurations are passed over. Throws if simulated and real ones would mix.
  void Add(const TakeList& takes);

  size_t candidates() const { return slots_.size(); }
  // The trials that were attempted, whatever came of them.
  size_t Attempts(size_t candidate, size_t track) const;
  // Whether the candidate took part in the track and repeat of the last take.
  bool IsInLatestRound(size_t candidate) const { return slots_[candidate].contains(latest_round_); }

  // The mean of the candidate's takes on each track that gave it this score.
  std::map<size_t, double> ByTrack(size_t candidate, ScoreMember score) const;
  // Every track weighs the same, however many takes it has.
  Estimate Mean(size_t candidate, ScoreMember score) const;
  // Of an objective's score. With `within_takes`, a take that one candidate lacks is left out for all who
  // met its track.
  PairedScores Paired(ScoreMember score, bool within_takes = false) const;

 private:
  // A replay may have a million takes, so each keeps only what a paired test needs.
  struct Entry {
    uint32_t track;
    int repeat;
    uint32_t device;
    std::array<double, kObjectives.size()> scores;  // NaN where it has none
  };

  // Over one candidate's takes of one track, in the order of kScoreFields.
  struct Totals {
    std::array<double, kScoreFields.size()> sums{};
    std::array<uint32_t, kScoreFields.size()> counts{};
  };

  void AddTake(const Take& take);

  std::string stage_;
  std::map<Candidate, size_t> numbers_;
  std::map<std::string, size_t> devices_;
  std::optional<bool> simulated_;
  std::pair<size_t, int> latest_round_;
  std::vector<std::vector<Entry>> entries_;
  std::vector<std::map<size_t, Totals>> totals_;                              // by candidate, then track
  std::vector<std::map<std::pair<size_t, int>, std::vector<size_t>>> slots_;  // by candidate, then track and repeat
};

std::vector<double> ScoresOf(const std::map<size_t, double>& by_track);

}  // namespace tactus
