#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "harness/base/random.h"
#include "harness/score/scores.h"
#include "tests/support/process.h"

namespace tactus::testing {
namespace {

struct ScoringCase {
  std::vector<double> labels_s, events_s;
};

// A tracker of random quality, level and phase. Rounded times make ties, doubles and pairs exactly on the tolerance.
ScoringCase RandomScoringCase(Random& random) {
  const double period_s = random.Uniform(0.08, 1), end_s = random.Uniform(5, 25);
  const double ticks_per_s = std::array{1e6, 100.0, 10.0}[random.Below(3)];
  const auto pulse = [&](double first_s, double step_s, double jitter_s, double mishap_share) {
    std::vector<double> times_s;
    for (int i = 0; first_s + i * step_s < end_s; ++i) {
      const double time_s = std::round((first_s + i * step_s + jitter_s * random.Normal()) * ticks_per_s) / ticks_per_s;
      times_s.insert(times_s.end(), random.Uniform() < mishap_share ? 2 * random.Below(2) : 1, time_s);
    }
    std::ranges::sort(times_s);
    return times_s;
  };
  const double level = std::array{1.0, 1.0, 0.5, 2.0, 1.03}[random.Below(5)];
  const double phase = 0.5 * static_cast<double>(random.Below(3));
  return {pulse(3, period_s, 0.01, 0.02),
          pulse(3 + phase * period_s, level * period_s, random.Uniform(0, 0.06), random.Uniform(0, 0.2))};
}

TEST(MirEval, AgreesOnRandomAndEdgeCases) {
  const std::vector<std::vector<double>> edges = {
      {},        {1, 2},       {5},          {6},         {6, 6},         {6, 7},
      {6, 6, 7}, {6, 7, 7, 8}, {6.07, 6.93}, {6.05, 6.1}, {4.99, 5, 5.5}, {6, 6.5, 7, 7.5, 8}};
  std::vector<ScoringCase> cases;
  for (const auto& labels_s : edges) {
    for (const auto& events_s : edges) cases.push_back({labels_s, events_s});
  }
  Random random(1);
  for (int i = 0; i < 400; ++i) cases.push_back(RandomScoringCase(random));

  std::string input;
  for (const auto& [labels_s, events_s] : cases) {
    input += fmt::format("{}\n{}\n", fmt::join(labels_s, " "), fmt::join(events_s, " "));
  }
  const TempDir folder;
  const std::string script = SourceDir() / "tests/harness/score/mir_eval_scores.py";
  const Finished python = Process({"/usr/bin/python3", script, folder.Write("cases", input)}).Wait();
  ASSERT_EQ(python.status, 0) << python.err;

  std::istringstream answers(python.out);
  for (const auto& [labels_s, events_s] : cases) {
    SCOPED_TRACE(fmt::format("labels {}\nevents {}", fmt::join(labels_s, " "), fmt::join(events_s, " ")));
    Events events;
    events.onsets_s = events_s;
    for (const double time_s : events_s) events.beats.push_back({time_s, 0});
    const Scores ours = ScoreEvents({labels_s, std::nullopt, labels_s}, {0, 30}, events);
    for (const std::optional<double>& score : {ours.f1, ours.precision, ours.recall, ours.cemgil, ours.cmlc, ours.cmlt,
                                               ours.amlc, ours.amlt, ours.onset_f1}) {
      double theirs = 0;
      ASSERT_TRUE(answers >> theirs);
      ASSERT_NEAR(score.value_or(0), theirs, 1e-6);
    }
  }
}

}  // namespace
}  // namespace tactus::testing
