#include "harness/library/check/label_check.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "harness/base/averages.h"
#include "harness/base/text.h"
#include "harness/labels/intervals.h"
#include "harness/library/check/attacks.h"

namespace tactus {
namespace {

constexpr size_t kFewestBeatsToJudge = 12;
constexpr double kOnTheLabelS = 0.07;  // the tolerance of the beat scores
constexpr double kLongWithoutBeatS = 10;
// Heights on an AttackCurve, whose mean is 1.
constexpr double kClearAttack = 3;
constexpr double kFaintAttack = 1.6;

// Each Check method adds at most one warning. Those that return true have found a fault which would mislead the rest.
class LabelChecker {
 public:
  LabelChecker(const Track& track, const Audio& audio) : track_(track), attacks_(FindAttacks(audio)) {
    for (const double time_s : TimesBetween(track.labels.beats_s, track.window.start_s, track.window.end_s)) {
      beats_s_.push_back(time_s - track.window.start_s);
    }
    bpm_ = TempoBpm(beats_s_);
  }

  LabelReport Run() && {
    if (track_.labels.beats_s.empty()) return {};
    CheckEnd();
    CheckIntro();
    CheckDuplicates();
    if (beats_s_.size() < kFewestBeatsToJudge || bpm_ == 0) {
      Warn("few-beats", fmt::format("only {} labelled: too few to check", Count(beats_s_.size(), "beat")));
    } else if (!CheckErratic() && !CheckDoubleTempo() && !CheckOffBeat() && !CheckUnmatched()) {
      CheckOffset();
    }
    return std::move(report_);
  }

 private:
  bool Warn(const char* kind, std::string message) {
    report_.warnings.push_back({kind, std::move(message)});
    return true;
  }

  static double HeightOn(const AttackCurve& curve, std::span<const double> times_s) {
    return curve.HighestMean(times_s, -kOnTheLabelS, kOnTheLabelS).height;
  }

  double StrengthOn(std::span<const double> times_s) const {
    return HeightOn(attacks_.bass, times_s) + HeightOn(attacks_.treble, times_s);
  }

  void CheckEnd() {
    const std::vector<double>& all_s = track_.labels.beats_s;
    const size_t past = TimesBetween(all_s, track_.duration_s + kOnTheLabelS, INFINITY).size();
    if (past > 0) {
      Warn("past-end", fmt::format("{} past the end of the audio ({:.1f} s), up to {:.1f} s", Count(past, "label"),
                                   track_.duration_s, all_s.back()));
    } else if (track_.window.end_s - all_s.back() > 2 * kLongWithoutBeatS) {
      Warn("unlabelled-end", fmt::format("the labels stop at {:.0f} s of {:.0f} s; beats after that count as false",
                                         all_s.back(), track_.duration_s));
    }
  }

  // A program that made the labels may have carried them on through an intro in which nothing is struck.
  double FirstAudibleBeatS() const {
    constexpr size_t kPhrase = 8;
    constexpr double kShareOfUsual = 0.2;
    std::vector<double> strengths;
    for (size_t first = 0; first + kPhrase <= beats_s_.size(); first += kPhrase) {
      strengths.push_back(StrengthOn(std::span(beats_s_).subspan(first, kPhrase)));
    }
    if (strengths.empty()) return beats_s_.front();
    const double least = kShareOfUsual * std::ranges::max(strengths);
    const auto audible = std::ranges::find_if(strengths, [&](double strength) { return strength >= least; });
    return beats_s_[kPhrase * (audible - strengths.begin())];
  }

  void CheckIntro() {
    if (track_.labels.beats_s.back() < track_.window.start_s) return;
    const double first_s =
        std::max(track_.labels.beats_s.front(), beats_s_.empty() ? 0 : track_.window.start_s + FirstAudibleBeatS());
    if (first_s - track_.window.start_s < kLongWithoutBeatS) return;
    Warn("long-intro", fmt::format("long intro: no beat until {0:.0f} s; skip it with --start {0:.0f} or a seekOffset "
                                   "in track_manifest.json",
                                   std::floor(first_s)));
  }

  // Fewer would cost a perfect tracker under 0.03 of F1.
  void CheckDuplicates() {
    constexpr double kMostShare = 0.05;
    const size_t count = std::ranges::count_if(Intervals(beats_s_), [](double gap_s) { return gap_s < kOnTheLabelS; });
    if (static_cast<double>(count) <= kMostShare * static_cast<double>(beats_s_.size())) return;
    Warn("duplicates", fmt::format("{} within 70 ms of the one before", Count(count, "label")));
  }

  // Intervals are held to their neighbours, so that a ramp or a change of tempo passes.
  bool CheckErratic() {
    constexpr size_t kNeighbours = 8;
    constexpr double kStray = 0.15, kMostStrayShare = 0.15, kOctaveSlack = 0.1;
    const std::vector<double> intervals_s = Intervals(beats_s_);
    double strays = 0;
    for (size_t i = 0; i < intervals_s.size(); ++i) {
      const auto near = std::span(intervals_s).first(std::min(i + kNeighbours + 1, intervals_s.size()));
      const double usual_s =
          MedianOf({near.begin() + static_cast<ptrdiff_t>(i - std::min(i, kNeighbours)), near.end()});
      const bool an_octave_off = std::abs(std::abs(std::log2(intervals_s[i] * bpm_ / 60)) - 1) < kOctaveSlack;
      if (an_octave_off || std::abs(intervals_s[i] - usual_s) > kStray * usual_s) ++strays;
    }
    const double share = strays / static_cast<double>(intervals_s.size());
    return share > kMostStrayShare &&
           Warn("erratic",
                fmt::format("the labels are erratic: {:.0f} % of their intervals jump, halve or double", 100 * share));
  }

  // Taken phrase by phrase, since one missing label swaps the odd ones with the even.
  double WeakToStrongRatio() const {
    std::vector<double> ratios;
    for (size_t first = 0; first + kFewestBeatsToJudge <= beats_s_.size(); first += kFewestBeatsToJudge) {
      std::vector<double> weak_s, strong_s;
      for (size_t i = first; i < first + kFewestBeatsToJudge; ++i) (i % 2 ? weak_s : strong_s).push_back(beats_s_[i]);
      if (StrengthOn(weak_s) > StrengthOn(strong_s)) std::swap(weak_s, strong_s);
      // A snare between kicks is weak in the bass alone, and is still a beat.
      const auto ratio = [&](const AttackCurve& curve) {
        return HeightOn(curve, weak_s) / std::max(HeightOn(curve, strong_s), kFaintAttack);
      };
      if (StrengthOn(strong_s) > kClearAttack) ratios.push_back(std::max(ratio(attacks_.bass), ratio(attacks_.treble)));
    }
    return ratios.empty() ? 1 : MedianOf(ratios);
  }

  // The faster the labels, the less evidence it takes.
  bool CheckDoubleTempo() {
    constexpr double kTooFastBpm = 200, kFastBpm = 155, kModerateBpm = 110;
    const double ratio = WeakToStrongRatio();
    const bool alternates = (bpm_ > kFastBpm && ratio < 0.65) || (bpm_ > kModerateBpm && ratio < 0.25);
    if (!alternates && bpm_ <= kTooFastBpm) return false;
    return Warn("double-tempo",
                fmt::format("the labels may be at double tempo: {:.0f} BPM, {}", bpm_,
                            alternates ? "and every other one is much weaker" : "faster than people tap"));
  }

  bool CheckOffBeat() {
    constexpr double kBassRatio = 1.8, kTrebleRatioWithBass = 0.9, kTrebleRatioAlone = 2.5;
    const auto between = [&](const AttackCurve& curve) {
      return curve.HighestMean(beats_s_, kOnTheLabelS, 60 / bpm_ - kOnTheLabelS);
    };
    const AttackCurve::Peak bass = between(attacks_.bass), treble = between(attacks_.treble);
    const double bass_on = HeightOn(attacks_.bass, beats_s_), treble_on = HeightOn(attacks_.treble, beats_s_);
    // An off-beat bass line is common, but then the sharpest attacks stay on the beat.
    const bool by_bass =
        bass.height > std::max(kBassRatio * bass_on, kFaintAttack) && treble.height > kTrebleRatioWithBass * treble_on;
    const bool by_treble =
        bass_on < kFaintAttack && treble.height > std::max(kTrebleRatioAlone * treble_on, kClearAttack);
    if (!by_bass && !by_treble) return false;
    return Warn("off-beat",
                fmt::format("the labels are off the beat: the {} between them, {:.0f} ms after each",
                            by_bass ? "bass falls" : "attacks fall", 1000 * (by_bass ? bass : treble).offset_s));
  }

  bool CheckUnmatched() {
    return std::max(HeightOn(attacks_.bass, beats_s_), HeightOn(attacks_.treble, beats_s_)) < kFaintAttack &&
           Warn("unmatched", "nothing in the sound marks the labels: are they another track's, or at the wrong tempo?");
  }

  void CheckOffset() {
    constexpr double kFarthestS = 0.1, kLeastOffsetMs = 25, kClearlyHigher = 1.5;
    const AttackCurve::Peak peak = attacks_.treble.HighestMean(beats_s_, -kFarthestS, kFarthestS);
    if (peak.height < kClearAttack) return;
    // A neighbouring sixteenth note is no offset when the labels have an attack of their own.
    const AttackCurve::Peak own = attacks_.treble.HighestMean(beats_s_, -2 * kAttackHopS, 2 * kAttackHopS);
    const bool apart = std::abs(peak.offset_s) > kOnTheLabelS / 2 && peak.height < kClearlyHigher * own.height;
    const double offset_ms = std::round(-1000 * (apart ? own : peak).offset_s) + 0.0;  // never minus zero
    report_.offset_ms = offset_ms;
    if (std::abs(offset_ms) < kLeastOffsetMs) return;
    const char* side = offset_ms > 0 ? "late" : "early";
    Warn(side, fmt::format("the labels run {} by about {:.0f} ms", side, std::abs(offset_ms)));
  }

  const Track& track_;
  Attacks attacks_;
  std::vector<double> beats_s_;  // from the start of the window
  double bpm_ = 0;
  LabelReport report_;
};

}  // namespace

LabelReport CheckLabels(const Track& track, const Audio& audio) { return LabelChecker(track, audio).Run(); }

}  // namespace tactus
