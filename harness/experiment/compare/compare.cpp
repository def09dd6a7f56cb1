#include "harness/experiment/compare/compare.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "harness/base/errors.h"
#include "harness/base/text.h"
#include "harness/experiment/contest/caveats.h"
#include "harness/experiment/contest/other_firmware.h"
#include "harness/experiment/contest/own_tracker.h"
#include "harness/experiment/contest/report_parts.h"

namespace tactus {
namespace {

std::vector<std::string> AssignmentsOfSide(std::vector<std::string> words) {
  std::erase_if(words, [](const std::string& word) {
    return word.empty() || Lowercase(word) == "defaults" || Lowercase(word) == "default";
  });
  return words;
}

// Without the changes that the table knows to do nothing.
Candidate EffectiveChanges(const SettingsTable& table, const Candidate& candidate) {
  Candidate effective = candidate;
  std::erase_if(effective.settings, [&](const auto& entry) {
    return WhyInert(table, FindSetting(table, entry.first), candidate.settings).has_value();
  });
  return effective;
}

class Comparison final : public Procedure {
 public:
  explicit Comparison(const Setup& setup) : setup_(setup) {
    const bool has_other_firmware = TestsOtherFirmware(setup.spec);
    if (setup.spec.a.empty() && setup.spec.b.empty() && !has_other_firmware && setup.spec.a_model.empty() &&
        setup.spec.b_model.empty())
      throw InputError("compare needs --a, --b or both, or a model, an image or a command for a side");
    auto [a, b] = has_other_firmware ? ReadFirmwareSides() : ReadSides();
    if (setup.spec.a_model != setup.spec.model) a.model = setup.spec.a_model;
    if (setup.spec.b_model != setup.spec.model) b.model = setup.spec.b_model;
    // An A/A comparison is a fair test of a rig. Spelling out a default keeps its two sides apart.
    Candidate b_played = b;
    if (a == b) {
      AddNote(notes_, "a and b are the same configuration, so any difference is the rig's noise.");
      if (b.program.empty()) b_played.settings = WithDefaults(TableOf(setup, b), b.settings);
      if (a == b_played) throw InputError("a and b are the same configuration");
    }
    is_same_ = EffectiveChanges(TableOf(setup, a), a) == EffectiveChanges(TableOf(setup, b), b);
    swaps_halfway_ = has_other_firmware && !setup.terms.repeats_sound;
    contest_ =
        MakeContest(setup, "compare", {a, b_played}, ChooseObjective(setup, {}, notes_),
                    setup.terms.trials_are_cheap || swaps_halfway_ ? Contest::Pace::kAllDevices : Contest::Pace::kDuel);
    // Every board then meets every track with both sides, so its takes pair as those of a replay do.
    if (swaps_halfway_) contest_.repeats_sound = true;
    b_ = b;
  }

  Plan plan() const override {
    Plan plan{.plays = contest_.MaxPlays(),
              .title = fmt::format("{} against {}", NameOf(setup_.settings, b_),
                                   NameOf(setup_.settings, contest_.candidates[0])),
              .steps = {fmt::format("Play {}, with a and b {}.", ExtentText(setup_),
                                    swaps_halfway_ ? "on alternate boards; then swap them, and play it all again"
                                    : contest_.repeats_sound ? "both hearing every take"
                                                             : "changing devices every time")},
              .notes = Joined(announcements_, notes_),
              .typical = contest_.candidates};
    if (!contest_.Looks().empty()) {
      plan.steps.push_back(fmt::format("Stop at one of {} if the answer is clear by then.",
                                       Count(contest_.Looks().size(), "early look")));
    }
    return plan;
  }

  void Run(const Bench& bench) const override {
    if (!swaps_halfway_) return RunContest(contest_, bench.rig);
    // Changing an image wears a board's flash, so each keeps one for a whole half.
    std::array<std::vector<Trial>, 2> halves;
    for (Trial& trial : contest_.AllTrials())
      halves.at((trial.device_slot + (trial.candidate == contest_.candidates[0] ? 0 : 1)) % 2)
          .push_back(std::move(trial));
    for (const std::vector<Trial>& half : halves) bench.rig.Measure(half);
  }

  ExperimentReport Report(const TakeList& list) const override {
    const std::vector<Take> takes = list.All();
    Contest contest = AsPlayed(contest_, takes);
    const Tally tally = contest.TallyOf(takes);
    Standings standings = Judge(contest, tally);
    if (is_same_) standings.winner.reset();
    contest.candidates[1] = b_;
    ComparisonFindings findings{DuelOf(setup_, contest, tally, standings), !standings.is_complete};

    const std::vector<GuardRail>& rails = findings.duel.gain.guard_rails;
    std::vector<std::string> notes = Joined(notes_, ContestCaveats(setup_, contest.candidates, rails));
    const bool has_other_firmware = TestsOtherFirmware(setup_.spec);
    if (!has_other_firmware && TrackerOf(contest.candidates[0].settings) == TrackerOf(b_.settings)) {
      if (auto note = OtherTrackerNote(setup_.settings, SettingsIn(setup_.settings, b_.settings)))
        notes.push_back(*note);
    }
    if (auto note = DeviceEffectNote(contest, tally, standings, std::array<std::string, 2>{"a", "b"}))
      notes.push_back(*note);
    ExperimentReport report = BeginReport(setup_, tally, 0, notes);
    report.verdict = VerdictOf(contest, standings, rails);
    if (standings.winner && !has_other_firmware)
      report.best = TypedValues(setup_.settings, contest.candidates[*standings.winner].settings);
    report.findings = std::move(findings);
    return report;
  }

 private:
  std::array<Candidate, 2> ReadFirmwareSides() {
    const auto read = [&](const std::string& side, const std::vector<std::string>& words, const std::string& command) {
      return command.empty() ? SideWithImage(setup_, side + "_image", AssignmentsOfSide(words), notes_)
                             : SideWithProgram(setup_, side, command, AssignmentsOfSide(words), notes_);
    };
    return {read("a", setup_.spec.a, setup_.spec.a_command), read("b", setup_.spec.b, setup_.spec.b_command)};
  }

  std::array<Candidate, 2> ReadSides() {
    const SettingsTable& table = setup_.settings;
    const std::array changes = {ReadAssignments(table, AssignmentsOfSide(setup_.spec.a)),
                                ReadAssignments(table, AssignmentsOfSide(setup_.spec.b))};
    std::array<Configuration, 2> sides;
    for (size_t side = 0; side < 2; ++side) {
      sides[side] = WithTrackerFor(setup_, SettingsIn(table, changes[side]),
                                   Overlay(table, ReadBaseline(setup_, notes_), changes[side]), announcements_);
    }
    // A tracker that one side needs is the other's too, unless the trackers themselves are being compared.
    const auto belongs_to_a_tracker = [](const SettingInfo* setting) { return !setting->trackers.empty(); };
    for (size_t side = 0; side < 2; ++side) {
      if (changes[0].contains(kTrackerSetting) || changes[1].contains(kTrackerSetting)) break;
      if (std::ranges::any_of(SettingsIn(table, changes[side]), belongs_to_a_tracker)) continue;
      sides[side] = Overlay(table, sides[side], TrackerOf(sides[1 - side]));
    }
    for (const Configuration& side : sides) {
      for (const SettingInfo* setting : SettingsIn(table, side)) {
        if (auto reason = WhyInert(table, *setting, side)) AddNote(notes_, std::move(*reason));
      }
    }
    return {sides[0], sides[1]};
  }

  Verdict VerdictOf(const Contest& contest, const Standings& standings, const std::vector<GuardRail>& rails) const {
    const std::string a = fmt::format("a ({})", NameOf(setup_.settings, contest.candidates[0]));
    const std::string b = fmt::format("b ({})", NameOf(setup_.settings, contest.candidates[1]));
    const size_t tracks = standings.gains[1].count;
    if (tracks == 0) {
      return {Verdict::Advice::kUndecided,
              fmt::format("Undecided. No clear winner: no track gave both sides an {}.", contest.objective.label)};
    }
    const auto gain = [&](double sign) {
      return fmt::format("{} on {}", GainText(contest, standings, 1, sign), Count(tracks, "track"));
    };
    if (standings.is_identical || is_same_) {
      return {Verdict::Advice::kKeep,
              fmt::format("Keep {}. No clear winner: {}.", a,
                          standings.is_identical
                              ? "the change did nothing; both scored the same on every track"
                              : fmt::format("nothing that takes effect differs, and the noise is {}", gain(1)))};
    }
    if (standings.winner == 1)
      return VerdictForWinner(a, b, (b_ == Candidate() ? "back to " : "to ") + b, "beats " + a + " by " + gain(1),
                              rails);
    if (!standings.winner)
      return VerdictWithoutWinner(setup_, contest, standings, a, "b differs from a by " + gain(1), setup_.spec);
    const std::string broken = BrokenRailsText(rails);
    return {Verdict::Advice::kKeep,
            fmt::format("Keep {}: it beats {} by {}.{}", a, b, gain(-1),
                        broken.empty() ? "" : fmt::format(" It breaks a guard rail: {}.", broken))};
  }

  const Setup& setup_;
  std::vector<std::string> announcements_;
  std::vector<std::string> notes_;
  Contest contest_;
  Candidate b_;  // as the user gave it
  bool is_same_ = false;
  bool swaps_halfway_ = false;
};

}  // namespace

std::unique_ptr<Procedure> MakeCompare(const Setup& setup) { return std::make_unique<Comparison>(setup); }

}  // namespace tactus
