#include "harness/experiment/contest/tally.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <tuple>

namespace tactus {

Tally::Tally(std::string stage, std::span<const Candidate> candidates, const TakeList& takes)
    : stage_(std::move(stage)), entries_(candidates.size()), totals_(candidates.size()), slots_(candidates.size()) {
  for (size_t number = 0; number < candidates.size(); ++number) numbers_.try_emplace(candidates[number], number);
  Add(takes);
}

void Tally::Add(const TakeList& takes) {
  takes.VisitStage(stage_, [this](const Take& take) { AddTake(take); });
}

void Tally::AddTake(const Take& take) {
  const auto number = numbers_.find(take.trial.candidate);
  if (number == numbers_.end()) return;
  latest_round_ = {take.trial.track, take.trial.repeat};
  std::vector<size_t>& slots = slots_[number->second][latest_round_];
  if (std::ranges::count(slots, take.trial.device_slot) == 0) slots.push_back(take.trial.device_slot);
  if (!take.valid()) return;
  if (simulated_ == !take.simulated) throw std::runtime_error("simulated and real takes are never pooled");
  simulated_ = take.simulated;
  const size_t device = devices_.try_emplace(take.device_id, devices_.size()).first->second;
  const Scores& scores = take.scores;
  Entry entry{static_cast<uint32_t>(take.trial.track), take.trial.repeat, static_cast<uint32_t>(device), {}};
  std::ranges::transform(kObjectives, entry.scores.begin(),
                         [&](const Objective& of) { return (scores.*of.score).value_or(NAN); });
  entries_[number->second].push_back(entry);
  Totals& totals = totals_[number->second][take.trial.track];
  for (size_t field = 0; field < kScoreFields.size(); ++field) {
    const std::optional<double>& value = scores.*kScoreFields[field].value;
    totals.sums[field] += value.value_or(0);
    totals.counts[field] += value ? 1 : 0;
  }
}

size_t Tally::Attempts(size_t candidate, size_t track) const {
  size_t attempts = 0;
  const auto& rounds = slots_[candidate];
  for (auto round = rounds.lower_bound({track, 0}); round != rounds.end() && round->first.first == track; ++round) {
    attempts += round->second.size();
  }
  return attempts;
}

std::map<size_t, double> Tally::ByTrack(size_t candidate, ScoreMember score) const {
  const size_t field = std::ranges::find(kScoreFields, score, &ScoreField::value) - kScoreFields.begin();
  std::map<size_t, double> means;
  for (const auto& [track, totals] : totals_[candidate]) {
    if (totals.counts[field] > 0) means[track] = totals.sums[field] / totals.counts[field];
  }
  return means;
}

Estimate Tally::Mean(size_t candidate, ScoreMember score) const {
  return EstimateMean(ScoresOf(ByTrack(candidate, score)));
}

PairedScores Tally::Paired(ScoreMember score, bool within_takes) const {
  const size_t objective = std::ranges::find(kObjectives, score, &Objective::score) - kObjectives.begin();
  if (objective == kObjectives.size()) throw std::logic_error("only an objective's scores are paired");
  // Each in rising order, without repeats.
  std::map<size_t, std::vector<size_t>> candidates_by_track;
  std::map<std::tuple<size_t, int, size_t>, std::vector<size_t>> candidates_by_take;
  for (size_t candidate = 0; within_takes && candidate < entries_.size(); ++candidate) {
    for (const Entry& entry : entries_[candidate]) {
      for (auto* met :
           {&candidates_by_track[entry.track], &candidates_by_take[{entry.track, entry.repeat, entry.device}]}) {
        if (met->empty() || met->back() != candidate) met->push_back(candidate);
      }
    }
  }
  std::vector<Observation> observations;
  for (size_t candidate = 0; candidate < entries_.size(); ++candidate) {
    for (const Entry& entry : entries_[candidate]) {
      const double value = entry.scores[objective];
      if (std::isnan(value)) continue;
      if (!within_takes) {
        observations.push_back({candidate, entry.track, entry.device, value});
      } else if (candidates_by_take[{entry.track, entry.repeat, entry.device}].size() ==
                 candidates_by_track[entry.track].size()) {
        observations.push_back({candidate, entry.track, 0, value});  // the device cancels, and needs no fit
      }
    }
  }
  return {observations, entries_.size()};
}

std::vector<double> ScoresOf(const std::map<size_t, double>& by_track) {
  std::vector<double> scores;
  scores.reserve(by_track.size());
  for (const auto& [track, score] : by_track) scores.push_back(score);
  return scores;
}

}  // namespace tactus
