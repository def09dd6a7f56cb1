#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/experiment/contest/follow_up.h"
#include "harness/experiment/contest/guard_rails.h"

// The pieces that the reports share.

namespace tactus {

// The mean, or nothing when no track gave the score.
std::optional<double> MeanIfAny(const Estimate& estimate);
// The 95 % interval of a score between 0 and 1.
Interval ScoreInterval(const Estimate& estimate);

std::vector<TrackName> TrackNames(const Setup& setup);
ScoreByTrack InTrackOrder(const Setup& setup, const std::map<size_t, double>& by_track);

// With the scores of `baseline`, a candidate of the tally, and the notes on the music after these.
ExperimentReport BeginReport(const Setup& setup, const Tally& tally, size_t baseline,
                             const std::vector<std::string>& notes);

// "Change CHANGE: it FEAT.", or to keep the reference if the winner breaks a guard rail.
Verdict VerdictForWinner(const std::string& reference, const std::string& winner, const std::string& change,
                         const std::string& feat, const std::vector<GuardRail>& rails);

MeanScores MeansOf(const Tally& tally, size_t candidate);
PairedGain GainOf(const Contest& contest, const Tally& tally, const Standings& standings, size_t candidate);
// Of a contest of two, the first being the reference.
Duel DuelOf(const Setup& setup, const Contest& contest, const Tally& tally, const Standings& standings);

// Where a gain is not the difference of the two scores beside it, says why. `names` are those of the candidates.
std::optional<std::string> DeviceEffectNote(const Contest& contest, const Tally& tally, const Standings& standings,
                                            std::span<const std::string> names);

// Release 1.0.0 left a side on the default tracker when only the other needed its own. Such takes are reported as they
// were played.
Contest AsPlayed(Contest duel, std::span<const Take> takes);

// "25 tracks on 4 devices, 2 repeats"
std::string ExtentText(const Setup& setup);

}  // namespace tactus
