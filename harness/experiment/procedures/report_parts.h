#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/base/json_fwd.h"
#include "harness/experiment/procedures/guard_rails.h"
#include "harness/experiment/procedures/verdict.h"

// The pieces of JSON that the reports share. schemas/experiment.schema.json describes them.

namespace tactus {

// The mean, or nothing when no track gave the score.
std::optional<double> MeanIfAny(const Estimate& estimate);
std::optional<double> ScoreOn(const std::map<size_t, double>& by_track, size_t track);

// The 95 % interval of a score between 0 and 1.
Json ScoreIntervalJson(const Estimate& estimate);

Json ConfigurationJson(const SettingsTable& table, const Configuration& configuration);
Json GuardRailsJson(const std::vector<GuardRail>& rails);

// The keys that every report has, with the scores of `baseline`, a candidate of the tally.
Json ReportHead(const std::string& summary, const Tally& tally, size_t baseline, const Json& best,
                const std::vector<std::string>& notes);

// The mean of every score, then `ci`.
Json MeanScoresJson(const Tally& tally, size_t candidate);

// delta, its interval under `interval_key`, p_value, wins, losses and ties of a candidate against the reference.
Json GainJson(const Contest& contest, const Tally& tally, const Verdict& verdict, size_t candidate,
              const std::string& interval_key);

// A contest of two, `a` the reference: both sides, the gain, the verdict, the guard rails and each track.
Json DuelJson(const Setup& setup, const Contest& contest, const Tally& tally, const Verdict& verdict);

// "25 tracks on 4 devices, 2 repeats"
std::string ExtentText(const Setup& setup);

}  // namespace tactus
