#include "harness/experiment/tune/tune.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

#include <map>
#include "harness/base/text.h"
#include "harness/experiment/tune/tune_plan.h"

namespace tactus {
namespace {

constexpr int kSurfaceFits = 40;          // in a search, at most
constexpr double kExploringShare = 0.25;  // of a search, before the surface has a say
constexpr int kDrawsPerFinalist = 10;
// Where sound repeats, the search stays on a track for this many plays, so that each take has several configurations to
// compare.
constexpr size_t kPlaysOnOneSound = 4;

class TuneRun {
 public:
  explicit TuneRun(const TunePlan& plan) : plan_(plan), random_(SubSeed(plan.setup.spec.rig.seed, "tune")) {}

  void Run(TakeSource& source, TakeSource* screen) {
    if (screen == nullptr) {
      Search(source, plan_.search_plays);
      Validate(source, space_->Best(plan_.Surface(*space_, takes_)));
      return;
    }
    Search(*screen, plan_.screen_plays);
    const std::vector<Configuration> finalists = ChooseFinalists();
    Measure(*screen, plan_.FinalRound(finalists, true).AllTrials());
    screened_plays_ = last_play_;

    const Contest final_round = plan_.FinalRound(finalists, false);
    PlayWithin(source, final_round, plan_.budget - plan_.validation_plays - plan_.spare_plays);
    Validate(source, plan_.BestFinalist(finalists, takes_));
  }

 private:
  // Redone plays count too, so this reads the takes' own numbers. A replay numbers each configuration's apart, and its
  // budget buys as many takes as on the rig.
  int PlaysUsed() const {
    const size_t devices = plan_.setup.devices.size();
    return plan_.search_repeats_sound() ? static_cast<int>((takes_.size() + devices - 1) / devices)
                                        : last_play_ - screened_plays_;
  }

  std::vector<Take> Measure(TakeSource& source, std::span<const Trial> trials) {
    std::vector<Take> takes = source.Measure(trials);
    for (const Take& take : takes) {
      last_play_ = std::max(last_play_, take.play);
      if (measured_.insert(take.trial).second) takes_.push_back(take);
    }
    return takes;
  }

  void Search(TakeSource& source, int plays) {
    const auto measure = [&](std::span<const Trial> trials) { return Measure(source, trials); };
    space_.emplace(plan_.SpaceOf(plan_.sifts ? Sift(plan_.setup.settings, plan_.Sifting(), measure) : plan_.settings));
    const size_t devices = plan_.search_devices();
    const int plays_left = std::max(0, plays - PlaysUsed());
    std::vector<size_t> tracks = plan_.search_tracks.scored;
    tracks.insert(tracks.end(), plan_.search_tracks.unscored.begin(), plan_.search_tracks.unscored.end());
    std::vector<Levels> opening = Opening(static_cast<size_t>(kExploringShare * plays_left * devices));
    const int batch = (plays_left + kSurfaceFits - 1) / kSurfaceFits;
    // A replayed trial that is drawn again takes no play, so the rounds are counted as well.
    for (size_t round = 0; PlaysUsed() < plays && std::cmp_less(round, plays_left);) {
      const int rounds = std::min(batch, plays - PlaysUsed());
      std::optional<ResponseSurface> surface;
      if (opening.size() < rounds * devices) surface = plan_.Surface(*space_, takes_);
      std::vector<Trial> trials;
      for (const size_t end = round + rounds; round < end; ++round) {
        const size_t turn = plan_.search_repeats_sound() ? round / kPlaysOnOneSound : round;
        const int lap = static_cast<int>(turn / tracks.size());
        for (size_t slot = 0; slot < devices; ++slot) {
          const Levels levels =
              opening.empty() ? surface->DrawPeak(space_->LevelsOf(space_->baseline()), random_) : opening.back();
          if (!opening.empty()) opening.pop_back();
          trials.push_back({plan_.search_stage(), space_->ConfigurationAt(levels), tracks[turn % tracks.size()],
                            plan_.search_repeats_sound() ? lap % plan_.setup.spec.repeats : lap,
                            (slot + round) % devices});
        }
      }
      Measure(source, trials);
    }
  }

  // A Latin hypercube, then the defaults and the baseline; it is played from its end.
  std::vector<Levels> Opening(size_t count) {
    std::vector<Levels> opening(count);
    for (const Factor& factor : space_->Factors()) {
      std::vector<size_t> column(count);
      for (size_t i = 0; i < count; ++i) column[i] = (i * factor.levels + random_.Below(factor.levels)) / count;
      random_.Shuffle(column);
      for (size_t i = 0; i < count; ++i) opening[i].push_back(column[i]);
    }
    opening.push_back(space_->LevelsOf({}));
    opening.push_back(space_->LevelsOf(space_->baseline()));
    return opening;
  }

  // The simulation's best comes first. The baseline anchors the comparison of simulation and rig.
  std::vector<Configuration> ChooseFinalists() {
    const ResponseSurface surface = plan_.Surface(*space_, takes_);
    std::vector<Configuration> finalists = {space_->Best(surface)};
    const auto add = [&](const Configuration& finalist) {
      if (std::ranges::find(finalists, finalist) == finalists.end()) finalists.push_back(finalist);
    };
    add(space_->baseline());
    for (size_t draw = 0; draw < kDrawsPerFinalist * plan_.finalists && finalists.size() < plan_.finalists; ++draw) {
      add(space_->ConfigurationAt(surface.DrawPeak(space_->LevelsOf(finalists.front()), random_)));
    }
    return finalists;
  }

  void Validate(TakeSource& source, const Configuration& best) {
    // The defaults against themselves would show nothing.
    PlayWithin(source, plan_.Validation(best == plan_.reference ? Challenger() : best),
               plan_.budget - plan_.spare_plays);
  }

  // The start, if that is not the defaults. Else the most promising of the search's last tries, which lie near its
  // peak.
  Configuration Challenger() const {
    constexpr size_t kLastTries = 64;
    if (plan_.baseline != plan_.reference) return plan_.baseline;
    const ResponseSurface surface = plan_.Surface(*space_, takes_);
    std::map<Configuration, double> gains;
    for (auto take = takes_.rbegin(); take != takes_.rend() && gains.size() < kLastTries; ++take) {
      const Configuration& tried = take->trial.candidate.settings;
      if (take->trial.stage != plan_.search_stage() || tried == plan_.reference || gains.contains(tried)) continue;
      gains[tried] = surface.GainOver(space_->LevelsOf(tried), space_->LevelsOf(plan_.reference)).mean;
    }
    if (gains.empty()) return plan_.reference;
    return std::ranges::max_element(gains, {}, [](const auto& entry) { return entry.second; })->first;
  }

  // Round by round, so that redone plays shorten it instead of passing the limit.
  void PlayWithin(TakeSource& source, const Contest& contest, int limit) {
    const std::vector<Trial> trials = contest.AllTrials();
    for (auto first = trials.begin(); first != trials.end() && PlaysUsed() + contest.PlaysPerRound() <= limit;) {
      const auto last = std::find_if(first, trials.end(), [&](const Trial& trial) {
        return trial.track != first->track || trial.repeat != first->repeat;
      });
      Measure(source, {first, last});
      first = last;
    }
  }

  const TunePlan& plan_;
  std::optional<SearchSpace> space_;  // once the settings are known
  Random random_;
  std::set<Trial> measured_;
  std::vector<Take> takes_;
  int last_play_ = 0;
  int screened_plays_ = 0;
};

class Tuning final : public Procedure {
 public:
  explicit Tuning(const Setup& setup) : plan_(setup) {}

  Plan plan() const override {
    const std::string names = plan_.sifts ? "the settings that matter" : Join(NamesOf(plan_.settings), ", ");
    Plan plan{.plays = plan_.search_plays + plan_.validation_plays,
              .title = names,
              .steps = {},
              .notes = Joined(plan_.announcements, plan_.notes),
              .typical = {plan_.baseline}};
    for (const SettingInfo* setting : plan_.sifts ? SettingList() : plan_.settings) {
      plan.typical.emplace_back(
          Overlay(plan_.setup.settings, plan_.baseline, {{setting->name, setting->sweep_values.front()}}));
    }
    if (plan_.search_repeats_sound()) plan.plays += plan_.search_plays * static_cast<int>(plan_.search_devices() - 1);
    const char* where = plan_.screens() ? " in simulation" : "";
    const int sifting_plays = plan_.Sifting().plays;
    if (plan_.sifts) {
      plan.steps.push_back(fmt::format("Try up to {} one at a time{}, and keep the most promising: {}.",
                                       Count(plan_.settings.size(), "setting"), where, Count(sifting_plays, "play")));
    }
    plan.steps.push_back(
        fmt::format("Search {} together{}, from {}, on {}: {}.", plan_.sifts ? "those" : names, where,
                    Describe(plan_.setup.settings, plan_.baseline), Count(plan_.search_tracks.scored.size(), "track"),
                    Count((plan_.screens() ? plan_.screen_plays : plan_.search_plays) - sifting_plays, "play")));
    if (plan_.screens()) {
      const Contest simulated = plan_.FinalRound(std::vector<Configuration>(plan_.finalists), true);
      plan.screening_plays = plan_.screen_plays + simulated.MaxPlays();
      plan.steps.push_back(fmt::format("Measure {} in simulation and on the rig: {} on the rig.",
                                       Count(plan_.finalists, "finalist"), Count(plan_.search_plays, "play")));
    }
    plan.steps.push_back(fmt::format("Validate the best against {} on {} that the search never hears: {}.",
                                     plan_.ReferenceName(), Count(plan_.held_back.scored.size(), "track"),
                                     Count(plan_.validation_plays, "play")));
    return plan;
  }

  void Run(const Bench& bench) const override { TuneRun(plan_).Run(bench.rig, bench.screen); }
  ExperimentReport Report(const TakeList& takes) const override { return TuneReport(plan_, takes.All()); }

 private:
  TunePlan plan_;
};

}  // namespace

std::unique_ptr<Procedure> MakeTune(const Setup& setup) { return std::make_unique<Tuning>(setup); }

}  // namespace tactus
