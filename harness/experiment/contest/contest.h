#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/experiment/contest/tally.h"

namespace tactus {

// Candidates measured against a reference on the same tracks: the core of a sweep, a comparison and a validation.
struct Contest {
  enum class Pace {
    kOnceEach,    // every candidate meets every track once a repeat
    kAllDevices,  // the same, and spare devices measure the candidates again in the same play
    kDuel,        // the same, and it stops once the answer is clear
    kRace,        // the same, and it drops candidates that cannot come first
  };

  std::string stage;
  std::vector<Candidate> candidates;
  size_t reference = 0;
  Objective objective;
  TrackSplit tracks;
  int repeats = 1;
  size_t devices = 1;
  bool repeats_sound = false;  // see Terms
  Pace pace = Pace::kOnceEach;
  double alpha = kAlpha;  // this contest's share of the experiment's chance of a false winner

  bool is_sequential() const { return pace == Pace::kDuel || pace == Pace::kRace; }
  int PlaysPerRound() const;
  int MaxPlays() const;
  // The takes that each candidate is due on each track.
  size_t TakesDue() const;
  // The numbers of scored rounds after which a sequential contest may stop.
  std::vector<size_t> Looks() const;

  // The trials of `entrants` on one track. Each step of `turn` moves every entrant to the next device.
  std::vector<Trial> Round(std::span<const size_t> entrants, size_t track, int repeat, size_t turn) const;
  // Every trial, in playing order, of a contest that is not sequential.
  std::vector<Trial> AllTrials() const;
  Tally TallyOf(const TakeList& takes) const { return {stage, candidates, takes}; }
  PairedScores Paired(const Tally& tally) const { return tally.Paired(objective.score, repeats_sound); }
};

// On all the setup's tracks and devices.
Contest MakeContest(const Setup& setup, std::string stage, std::vector<Candidate> candidates,
                    const Objective& objective, Contest::Pace pace);

void RunContest(const Contest& contest, TakeSource& source);

}  // namespace tactus
