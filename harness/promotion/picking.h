#pragma once

#include <cstddef>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "harness/run/stored_experiment.h"

// The best of many values owes some of its lead to luck, and on the same tracks the luck repeats. So a promotion asks
// which stored experiments its values could have been picked from, and what those heard.

namespace tactus {

// A sweep that tried the proposed values of some settings, or a tuning that arrived at them.
struct Pick {
  ExperimentId experiment = 0;
  std::vector<std::string> settings;
  size_t choices = 0;  // the default among them
  bool won = false;    // after that experiment's own correction
  bool on_default_tracker = false;
  std::set<std::string> heard;  // audio hashes, so that a renamed copy is known
};

// Among the finished experiments up to `experiment`, newest first.
std::vector<Pick> FindPicks(Database& database, const StoredExperiment& experiment, const Configuration& changes);

// By its sound, and by the hash of its file, which is all that older experiments have.
void AddHeard(std::set<std::string>& heard, const Track& track);
bool HasHeard(const std::set<std::string>& heard, const Track& track);
std::set<std::string> HeardAudio(std::span<const Pick> picks);
// Whether every setting that was picked has won with its value.
bool HasPassedCorrection(std::span<const Pick> picks);
bool HasWonOnDefaultTracker(std::span<const Pick> picks, const std::string& setting);
// The p-value to beat, for the best of all the sets that the picks had to choose from.
double CorrectedAlpha(std::span<const Pick> picks);

}  // namespace tactus
