#include "harness/experiment/contest/contest.h"

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>
#include <utility>

#include "harness/experiment/contest/standings.h"
#include "harness/score/statistics/betting.h"

namespace tactus {
namespace {

constexpr size_t kFirstLookRounds = 5;
// A comparison stops once the two sides are surely this close.
constexpr double kSameness = 0.02;
// A candidate in a race is held against this many of the best. More would cost time and add little evidence.
constexpr size_t kFrontRunners = 8;

std::vector<size_t> AllEntrants(const Contest& contest) {
  std::vector<size_t> entrants(contest.candidates.size());
  std::iota(entrants.begin(), entrants.end(), 0);
  return entrants;
}

// In playing order. `after_round` may take trials off the queue.
void QueueEveryRound(const Contest& contest, std::vector<Trial>& queue, const std::function<void()>& after_round) {
  std::vector<size_t> order = contest.tracks.scored;
  order.insert(order.end(), contest.tracks.unscored.begin(), contest.tracks.unscored.end());
  std::ranges::sort(order);
  const std::vector<size_t> entrants = AllEntrants(contest);
  for (int repeat = 0; repeat < contest.repeats; ++repeat) {
    size_t turn = repeat;
    for (const size_t track : order) {
      for (Trial& trial : contest.Round(entrants, track, repeat, turn++)) queue.push_back(std::move(trial));
      after_round();
    }
  }
}

class SequentialContest {
 public:
  SequentialContest(const Contest& contest, TakeSource& source)
      : contest_(contest), source_(source), tally_(contest.TallyOf({})), entrants_(AllEntrants(contest)) {}

  void Run() {
    const std::vector<size_t> looks = contest_.Looks();
    size_t rounds = 0;
    for (int repeat = 0; repeat < contest_.repeats; ++repeat) {
      size_t turn = repeat;
      // These come first, so that an early stop still has its guard rails.
      for (const size_t track : contest_.tracks.unscored) Queue(track, repeat, turn++);
      for (const size_t track : contest_.tracks.scored) {
        Queue(track, repeat, turn++);
        ++rounds;
        if (contest_.pace == Contest::Pace::kRace && rounds >= kFirstLookRounds) DropLosers();
        if (entrants_.size() == 1 || (std::ranges::binary_search(looks, rounds) && IsSettled())) return;
      }
      MeasureQueued();
    }
  }

 private:
  void Queue(size_t track, int repeat, size_t turn) {
    std::vector<size_t> due = entrants_;
    std::erase_if(due, [&](size_t entrant) { return tally_.Attempts(entrant, track) >= contest_.TakesDue(); });
    if (due.empty()) return;
    std::vector<size_t> lineup = entrants_.size() <= contest_.devices ? entrants_ : due;
    if (contest_.pace == Contest::Pace::kRace && !contest_.repeats_sound) FillSpareDevices(lineup, track, turn);
    for (Trial& trial : contest_.Round(lineup, track, repeat, turn)) queued_.push_back(std::move(trial));
  }

  // Each goes to the entrant that has had least of this track, and is not on that device already.
  void FillSpareDevices(std::vector<size_t>& lineup, size_t track, size_t turn) const {
    std::vector<size_t> in_turn = entrants_;
    // Ties change hands only after a full circle of the devices, or an entrant would keep to some of them.
    std::ranges::rotate(in_turn, in_turn.begin() + turn / contest_.devices % in_turn.size());
    const auto claim = [&](size_t entrant) {
      bool is_there = false;
      for (size_t slot = lineup.size() % contest_.devices; slot < lineup.size(); slot += contest_.devices) {
        is_there = is_there || lineup[slot] == entrant;
      }
      return std::pair(is_there, tally_.Attempts(entrant, track) + std::ranges::count(lineup, entrant));
    };
    while (lineup.size() % contest_.devices != 0) lineup.push_back(std::ranges::min(in_turn, {}, claim));
  }

  void MeasureQueued() {
    if (!queued_.empty()) tally_.Add(source_.Measure(std::exchange(queued_, {})));
  }

  // In playing order, on the tracks that both have met.
  std::vector<double> Leads(const std::map<size_t, double>& ours, const std::map<size_t, double>& theirs) const {
    std::vector<double> leads;
    for (const size_t track : contest_.tracks.scored) {
      if (ours.contains(track) && theirs.contains(track)) leads.push_back(ours.at(track) - theirs.at(track));
    }
    return leads;
  }

  // An entrant leaves when the rounds still to play cannot be expected to bring it first. If it were the best, its bet
  // against every rival would be a losing one, and so would their mean: one test covers them all.
  void DropLosers() {
    MeasureQueued();
    std::map<size_t, std::map<size_t, double>> scores;
    for (const size_t entrant : entrants_) scores[entrant] = tally_.ByTrack(entrant, contest_.objective.score);
    std::vector<std::pair<double, size_t>> front;
    front.reserve(entrants_.size());
    for (const size_t entrant : entrants_) {
      front.emplace_back(EstimateMean(Leads(scores[entrant], scores[contest_.reference])).mean, entrant);
    }
    std::ranges::sort(front, std::greater());
    front.resize(std::min(front.size(), kFrontRunners));
    const size_t all_rounds = contest_.tracks.scored.size() * contest_.repeats;
    std::erase_if(entrants_, [&](size_t entrant) {
      if (entrant == front[0].second || entrant == contest_.reference) return false;
      double evidence = 0;
      for (const auto& [lead, rival] : front) {
        if (rival != entrant) evidence += EvidenceBelow(Leads(scores[entrant], scores[rival]), 0, all_rounds);
      }
      return evidence / (contest_.candidates.size() - 1) * kAlpha >= 1;
    });
  }

  bool IsSettled() {
    if (entrants_.size() > 2) return false;
    MeasureQueued();
    const Standings standings = Judge(contest_, tally_);
    const bool is_same = standings.at_most[standings.leader] < kSameness &&
                         MeanAtMost(Negated(standings.differences[standings.leader])) < kSameness;
    return standings.winner || is_same;
  }

  const Contest& contest_;
  TakeSource& source_;
  Tally tally_;
  std::vector<size_t> entrants_;
  std::vector<Trial> queued_;
};

}  // namespace

int Contest::PlaysPerRound() const {
  return static_cast<int>(repeats_sound ? candidates.size() : (candidates.size() + devices - 1) / devices);
}

int Contest::MaxPlays() const {
  return PlaysPerRound() * static_cast<int>(tracks.scored.size() + tracks.unscored.size()) * repeats;
}

size_t Contest::TakesDue() const {
  if (repeats_sound) return repeats * devices;
  return repeats * (pace == Pace::kOnceEach ? 1 : std::max<size_t>(1, devices / candidates.size()));
}

std::vector<size_t> Contest::Looks() const {
  std::vector<size_t> looks;
  if (!is_sequential()) return looks;
  for (size_t rounds = kFirstLookRounds; rounds < tracks.scored.size() * repeats; rounds += (rounds + 1) / 2) {
    looks.push_back(rounds);
  }
  return looks;
}

std::vector<Trial> Contest::Round(std::span<const size_t> entrants, size_t track, int repeat, size_t turn) const {
  std::vector<Trial> trials;
  if (repeats_sound) {
    for (const size_t entrant : entrants) {
      for (size_t slot = 0; slot < devices; ++slot) trials.push_back({stage, candidates[entrant], track, repeat, slot});
    }
    return trials;
  }
  size_t slots = entrants.size();
  if (pace != Pace::kOnceEach && slots < devices) slots = devices / slots * slots;
  for (size_t slot = 0; slot < slots; ++slot) {
    trials.push_back({stage, candidates[entrants[slot % entrants.size()]], track, repeat, (slot + turn) % devices});
  }
  return trials;
}

std::vector<Trial> Contest::AllTrials() const {
  std::vector<Trial> trials;
  QueueEveryRound(*this, trials, [] {});
  return trials;
}

Contest MakeContest(const Setup& setup, std::string stage, std::vector<Candidate> candidates,
                    const Objective& objective, Contest::Pace pace) {
  return {.stage = std::move(stage),
          .candidates = std::move(candidates),
          .objective = objective,
          .tracks = ShuffledTracks(setup, objective),
          .repeats = setup.spec.repeats,
          .devices = setup.devices.size(),
          .repeats_sound = setup.terms.repeats_sound,
          .pace = pace};
}

void RunContest(const Contest& contest, TakeSource& source) {
  if (contest.is_sequential()) {
    SequentialContest(contest, source).Run();
  } else {
    // Enough to keep every core busy, and few enough that memory does not grow with the experiment.
    constexpr size_t kTrialsAtOnce = 4096;
    std::vector<Trial> queue;
    QueueEveryRound(contest, queue, [&] {
      if (queue.size() >= kTrialsAtOnce) source.Measure(std::exchange(queue, {}));
    });
    if (!queue.empty()) source.Measure(queue);
  }
}

}  // namespace tactus
