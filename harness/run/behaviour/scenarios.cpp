#include "harness/run/behaviour/scenarios.h"

#include <fmt/core.h>

#include <cmath>

#include "harness/base/text.h"
#include "harness/score/matching.h"

namespace tactus {
namespace {

constexpr double kLeastBehaviourF1 = 0.9;
constexpr double kBehaviourToleranceBpm = 2;
constexpr size_t kMostStrayBeats = 5;

constexpr std::string_view kScenarioParts = R"(
    "kick": {"steps": "9... 8... 9... 8..."},
    "snare": {"steps": ".... 8... .... 9..."},
    "hat": {"steps": "5.3. 5.3. 5.3. 5.4."},
    "bass": {"steps": "8-.. 7-.5 8-.. 7-6.", "notes": [0, 0, 7, 0, 4, 2], "gain": 0.8},
    "pad": {"steps": "8--- ---- ---- ----", "gain": 0.7},
    "limp": {"voice": "kick", "steps": "9... 4... 9... 4..."})";
constexpr std::string_view kWholeBand = R"("kick", "snare", "hat", "bass", "pad")";

std::string SectionOf(int bars, std::string_view tempo, std::string_view parts = kWholeBand) {
  return fmt::format(R"({{"bars": {}, {}, "play": [{}]}})", bars, tempo, parts);
}

std::string PatternOf(const std::vector<std::string>& sections) {
  return fmt::format(R"({{"about": "A scenario", "key": 2, "parts": {{{}}}, "sections": [{}]}})", kScenarioParts,
                     Join(sections, ","));
}

double BarsToSeconds(double bars, double bpm) { return bars * 4 * 60 / bpm; }

Expectation OnTheBeat(double from_s, double to_s) { return {Expectation::Kind::kOnTheBeat, {from_s, to_s}}; }
Expectation AtTempo(double bpm, double from_s, double to_s) {
  return {Expectation::Kind::kAtTempo, {from_s, to_s}, bpm};
}

Scenario Following(std::string name, std::string description, const std::vector<std::string>& sections,
                   std::vector<Expectation> expectations) {
  return {std::move(name), std::move(description), PatternOf(sections), std::move(expectations), {}, ""};
}

Scenario Locking(int bpm) {
  return Following(fmt::format("lock-{}", bpm), fmt::format("Within 2 BPM of {}, and on the beat, from 3 s on", bpm),
                   {SectionOf(8, fmt::format(R"("bpm": {})", bpm))}, {AtTempo(bpm, 3, 13), OnTheBeat(3, 13)});
}

Scenario WithoutBeats(std::string name, std::string description, std::string_view parts, std::string room) {
  return {std::move(name),
          std::move(description),
          PatternOf({SectionOf(30, R"("bpm": 120)", parts)}),
          {{Expectation::Kind::kNoBeats, {0, 60}}},
          {},
          std::move(room)};
}

// Speech now and then keeps time by chance for a second or two.
Scenario AmongPeople(std::string name, std::string description, int voices, std::string room) {
  Scenario scenario = WithoutBeats(std::move(name), std::move(description), "", std::move(room));
  scenario.expectations.front().kind = Expectation::Kind::kFewBeats;
  scenario.voices = voices;
  return scenario;
}

Scenario OverACrowd() {
  Scenario scenario = Following("party", "On the beat from 8 s on, with a crowd 5 dB below the music",
                                {SectionOf(16, R"("bpm": 124)")}, {OnTheBeat(8, 30)});
  scenario.room = "party";
  return scenario;
}

Scenario LevelSteps() {
  Scenario scenario = Following("level-step", "On the beat through a fall of 20 dB, and the rise back",
                                {SectionOf(17, R"("bpm": 124)")}, {OnTheBeat(12, 20), OnTheBeat(22, 30)});
  scenario.turned_down = {12, 22};
  return scenario;
}

// Both ends are moved into the gap before a true beat, so that no hit is cut in two.
double F1Within(Window when, const std::vector<double>& truth_s, const std::vector<double>& found_s) {
  const auto within = [&](std::vector<double> times_s) {
    const auto gap_before = [&](double time_s) { return truth_s[NearestTime(truth_s, time_s)] - 2 * kBeatToleranceS; };
    std::erase_if(times_s,
                  [&](double time_s) { return time_s < gap_before(when.start_s) || time_s > gap_before(when.end_s); });
    return times_s;
  };
  return FMeasure(within(truth_s), within(found_s));
}

std::string ShortfallOf(const Expectation& expected, const Labels& truth, const Events& events) {
  const auto [from_s, to_s] = expected.when;
  const std::vector<double> found_s = SortedBeatTimes(events);
  if (expected.kind == Expectation::Kind::kNoBeats) return found_s.empty() ? "" : Count(found_s.size(), "beat");
  if (expected.kind == Expectation::Kind::kFewBeats)
    return found_s.size() <= kMostStrayBeats ? "" : Count(found_s.size(), "beat");
  if (expected.kind == Expectation::Kind::kOnTheBeat) {
    const double f1 = F1Within(expected.when, truth.beats_s, found_s);
    return f1 >= kLeastBehaviourF1 ? "" : fmt::format("F1 {:.2f} from {:.1f} to {:.1f} s", f1, from_s, to_s);
  }
  for (const TempoSample& sample : events.tempo) {
    if (sample.time_s >= from_s && sample.time_s <= to_s &&
        std::abs(sample.bpm - expected.bpm) > kBehaviourToleranceBpm) {
      return fmt::format("{:.1f} BPM at {:.1f} s", sample.bpm, sample.time_s);
    }
  }
  return "";
}

}  // namespace

std::vector<Scenario> BehaviourScenarios() {
  const double changed_s = BarsToSeconds(8, 120) + BarsToSeconds(4, 140);
  const double shifted_s = BarsToSeconds(8 + 4, 122) + 30.0 / 122;
  return {
      Locking(120),
      Locking(138),
      Following("half-tempo", "150 BPM, not 75, when every second beat is weak",
                {SectionOf(13, R"("bpm": 150)", R"("limp", "pad")")}, {AtTempo(150, 5, 20), OnTheBeat(5, 20)}),
      Following("tempo-change", "From 120 to 140 BPM within four bars",
                {SectionOf(8, R"("bpm": 120)"), SectionOf(9, R"("bpm": 140)")},
                {AtTempo(140, changed_s, changed_s + 8), OnTheBeat(changed_s, changed_s + 8)}),
      Following("tempo-ramp", "On the beat from 100 to 140 BPM over sixteen bars",
                {SectionOf(4, R"("bpm": 100)"), SectionOf(16, R"("end_bpm": 140)"), SectionOf(2, R"("bpm": 140)")},
                {OnTheBeat(BarsToSeconds(4, 100), 44)}),
      Following(
          "breakdown", "The beat goes on through eight bars of pads, and is exact two bars later",
          {SectionOf(10, R"("bpm": 128)"), SectionOf(8, R"("bpm": 128)", R"("pad")"), SectionOf(7, R"("bpm": 128)")},
          {AtTempo(128, BarsToSeconds(10, 128), BarsToSeconds(18, 128)),
           OnTheBeat(BarsToSeconds(10, 128), BarsToSeconds(18, 128)),
           OnTheBeat(BarsToSeconds(20, 128), BarsToSeconds(24, 128))}),
      Following("phase-shift", "Back on the beat four bars after the music slips by half a beat",
                {SectionOf(8, R"("bpm": 122)"), SectionOf(9, R"("pause_beats": 0.5)")},
                {OnTheBeat(shifted_s, shifted_s + 8)}),
      LevelSteps(),
      OverACrowd(),
      AmongPeople("talk", "At most five beats in a minute of one person talking", 1, ""),
      AmongPeople("conversation", "At most five beats in a minute of four people talking in turn", 4, ""),
      AmongPeople("crowd", "At most five beats in a minute of a party without music", 0, "party"),
      WithoutBeats("silence", "No beat in a minute of digital silence", "", "none"),
      WithoutBeats("room-noise", "No beat in a minute of a quiet room", "", "living"),
      WithoutBeats("crowd-noise", "No beat in a minute of loud noise", "", "club"),
      WithoutBeats("pads", "No beat in a minute of pads", R"("pad")", ""),
      WithoutBeats("hi-hats", "No beat in a minute of hi-hats alone", R"("hat")", ""),
  };
}

std::string FindShortfall(const Scenario& scenario, const Labels& truth, const Events& events) {
  for (const Expectation& expected : scenario.expectations) {
    if (std::string shortfall = ShortfallOf(expected, truth, events); !shortfall.empty()) return shortfall;
  }
  return "";
}

}  // namespace tactus
