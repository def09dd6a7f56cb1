#include "harness/experiment/next_steps.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <span>
#include <utility>

#include "harness/base/text.h"
#include "harness/experiment/contest/follow_up.h"
#include "harness/experiment/contest/own_tracker.h"
#include "harness/library/sample.h"

namespace tactus {
namespace {

constexpr double kSimulatedDeviceSpeed = 1000;  // times real time
constexpr size_t kMostTracksWorthPlaying = 1000;

using OpenQuestions = std::vector<OpenQuestion>;

// "An answer", or "An answer for bayesacf, cbsstight"
std::string AnswerFor(const OpenQuestions& questions) {
  std::vector<std::string> settings;
  for (const OpenQuestion& question : questions) settings = Joined(std::move(settings), question.again.params);
  return settings.empty() ? "An answer" : "An answer for " + Join(settings, ", ");
}

// An estimate from few tracks is rough, and a leader's gain shrinks on new music, so there is a margin.
size_t TracksToAskFor(const OpenQuestions& questions) {
  constexpr size_t kStep = 10;
  const size_t fewest = std::ranges::max(questions, {}, &OpenQuestion::tracks).tracks;
  return (fewest * 3 / 2 + kStep - 1) / kStep * kStep;
}

// Only a sweep leaves several questions, and each of those names its setting and its values.
ExperimentSpec SpecForAll(const OpenQuestions& questions) {
  ExperimentSpec spec = questions.front().again;
  for (const OpenQuestion& question : std::span(questions).subspan(1)) {
    spec.params.insert(spec.params.end(), question.again.params.begin(), question.again.params.end());
    spec.values.insert(spec.values.end(), question.again.values.begin(), question.again.values.end());
  }
  spec.library.track_ids.clear();
  return spec;
}

NextStep StepOnTracks(const Setup& setup, const MusicSupply& supply, const OpenQuestions& questions, size_t tracks) {
  ExperimentSpec spec = SpecForAll(questions);
  const bool capture_will_do = NamesCapture(spec) && tracks <= supply.capture_tracks;
  if (capture_will_do) {
    tracks = supply.capture_tracks;
  } else {
    if (NamesCapture(spec)) {
      spec.rig.ports = supply.capture_ports;
      spec.replay = true;
    }
    ++spec.rig.seed;
    if (!spec.library.music_dir.empty()) spec.library.sample = tracks;
  }
  const size_t devices = setup.devices.size();
  size_t plays_a_round = 0;
  size_t replays_a_round = 0;
  for (const OpenQuestion& question : questions) {
    plays_a_round += (question.candidates + devices - 1) / devices;
    replays_a_round += IsReplay(spec) ? question.candidates : 0;
  }
  if (IsReplay(spec)) plays_a_round = capture_will_do ? 0 : 1;
  double music_s = MeanWindowSeconds(setup.tracks);
  if (spec.library.sample) music_s = std::min(music_s, spec.library.duration_s.value_or(kDefaultSampleS));
  const double hearing_s = music_s * devices / kSimulatedDeviceSpeed;
  const double play_s = IsVirtual(spec.rig) ? hearing_s : music_s + kSecondsBetweenPlays;
  const size_t rounds = tracks * spec.repeats;
  return {.action = NextStep::Action::kRun,
          .text = "",
          .spec = WithResolvedPaths(std::move(spec)),
          .tracks = tracks,
          .plays = rounds * plays_a_round,
          .estimated_s = rounds * (plays_a_round * play_s + replays_a_round * hearing_s)};
}

NextStep StepThatRuns(const Setup& setup, const MusicSupply& supply, const OpenQuestions& questions) {
  const size_t fewest = std::ranges::max(questions, {}, &OpenQuestion::tracks).tracks;
  const size_t most = fewest <= supply.capture_tracks ? supply.capture_tracks : supply.library_tracks;
  NextStep step = StepOnTracks(setup, supply, questions, std::min(TracksToAskFor(questions), most));
  step.text =
      fmt::format("{} would take about {} ({}, {}).", AnswerFor(questions), Count(step.tracks, "track"),
                  step.plays > 0 ? Count(step.plays, "play") : "the whole capture", FormatDuration(step.estimated_s));
  return step;
}

NextStep StepThatNeedsMusic(const Setup& setup, const MusicSupply& supply, const OpenQuestions& questions) {
  NextStep step = StepOnTracks(setup, supply, questions, TracksToAskFor(questions));
  step.action = NextStep::Action::kAddMusic;
  step.text = fmt::format("{} would take about {}", AnswerFor(questions), Count(step.tracks, "track"));
  if (setup.spec.library.music_dir.empty()) {
    step.spec.reset();
    step.songs_to_add = step.tracks;
    step.text +=
        ", which the generated patterns cannot give: label that many songs, and name their folder with --music.";
  } else {
    step.songs_to_add = step.tracks - supply.library_tracks;
    step.text += fmt::format(", and the library has {} that can be used: add {}.", supply.library_tracks,
                             Count(step.songs_to_add, "labelled song"));
  }
  return step;
}

NextStep StepOnIdleTracker(const std::string& tracker, const OpenQuestions& questions) {
  return {
      NextStep::Action::kNone,
      fmt::format("{0} is not worth more plays, unless your devices are set to tracker={1}. If they are, say so with "
                  "--set tracker={1}.",
                  AnswerFor(questions), tracker)};
}

}  // namespace

void PlanNextSteps(const Setup& setup, const MusicSupply& supply, Verdict& verdict) {
  OpenQuestions possible;
  OpenQuestions short_of_music;
  OpenQuestions endless;
  std::map<std::string, OpenQuestions> by_idle_tracker;
  for (OpenQuestion& question : std::exchange(verdict.questions, {})) {
    // Nearly the same tracks again would only say the same.
    question.tracks = std::max(question.tracks, setup.tracks.size() * 5 / 4 + 1);
    const bool is_possible = question.tracks <= std::max(supply.library_tracks, supply.capture_tracks);
    (!question.idle_tracker.empty()              ? by_idle_tracker[question.idle_tracker]
     : question.tracks > kMostTracksWorthPlaying ? endless
     : is_possible                               ? possible
                                                 : short_of_music)
        .push_back(std::move(question));
  }
  std::vector<NextStep>& steps = verdict.next_steps;
  if (!possible.empty()) {
    const NextStep& step = steps.emplace_back(StepThatRuns(setup, supply, possible));
    verdict.follow_up = {CommandLineOf(*step.spec), step.tracks, step.plays, step.estimated_s};
  }
  if (!short_of_music.empty()) steps.push_back(StepThatNeedsMusic(setup, supply, short_of_music));
  if (!endless.empty()) {
    steps.push_back({NextStep::Action::kNone, fmt::format("{} is not worth more plays: it would take over {} tracks.",
                                                          AnswerFor(endless), kMostTracksWorthPlaying)});
  }
  for (const auto& [tracker, questions] : by_idle_tracker) steps.push_back(StepOnIdleTracker(tracker, questions));
}

bool WasTrackerUnderTest(const Setup& setup, const ExperimentReport& report) {
  if (TestsOtherFirmware(setup.spec)) return false;
  const auto* comparison = std::get_if<ComparisonFindings>(&report.findings);
  if (comparison == nullptr) {
    const bool names_settings = !setup.spec.params.empty() || !setup.spec.modes.empty();
    return names_settings && std::ranges::count(ReadParams(setup), kTrackerSetting, &SettingInfo::name) > 0;
  }
  const auto names_tracker = [](const std::string& word) {
    return Lowercase(Trim(word.substr(0, word.find('=')))) == kTrackerSetting;
  };
  const auto tracker_of = [&](const Duel::Side& side) {
    return TrackerOf(Overlay(setup.settings, {}, ConfigurationOf(setup.settings, side.settings)));
  };
  return (std::ranges::any_of(setup.spec.a, names_tracker) || std::ranges::any_of(setup.spec.b, names_tracker)) &&
         tracker_of(comparison->duel.a) != tracker_of(comparison->duel.b);
}

bool HasSomethingToPromote(const Setup& setup, const ExperimentReport& report) {
  if (TestsOtherFirmware(setup.spec)) return false;
  const auto* comparison = std::get_if<ComparisonFindings>(&report.findings);
  if (InfoOf(setup.spec.kind).learns) return true;
  if (comparison != nullptr ? !comparison->duel.b.model.empty() : !setup.spec.model.empty()) return true;
  const Configuration best =
      Overlay(setup.settings, {}, ConfigurationOf(setup.settings, report.best.value_or(SettingValues())));
  return !(WasTrackerUnderTest(setup, report) ? best : WithoutTracker(best)).empty();
}

}  // namespace tactus
