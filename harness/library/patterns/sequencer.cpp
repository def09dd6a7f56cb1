#include "harness/library/patterns/sequencer.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "harness/base/random.h"

namespace tactus {
namespace {

// Microseconds survive the journey through a label file unchanged.
double RoundToMicrosecond(double time_s) { return std::round(time_s * 1e6) / 1e6; }

// The start of every step, and then the end of the section.
std::vector<double> StepTimes(const PatternSection& section, double start_s) {
  const int count = section.bars * section.beats_per_bar * kStepsPerBeat;
  double time_s = start_s + section.pause_beats * 60 / section.bpm;
  std::vector<double> times_s;
  for (int step = 0; step <= count; ++step) {
    times_s.push_back(RoundToMicrosecond(time_s));
    time_s += 60 / std::lerp(section.bpm, section.end_bpm, (step + 0.5) / count) / kStepsPerBeat;
  }
  return times_s;
}

int SemitonesOf(int scale_step) {
  constexpr std::array kNaturalMinor = {0, 2, 3, 5, 7, 8, 10};
  const int within_octave = (scale_step % 7 + 7) % 7;
  return kNaturalMinor[within_octave] + 12 * (scale_step - within_octave) / 7;
}

// The bass and the chords are folded into one octave, as a player keeps the hand in place.
std::vector<int> PitchesOf(Voice voice, int key, int chord, int note) {
  const auto folded = [&](int scale_step) { return ((key + SemitonesOf(scale_step)) % 12 + 12) % 12; };
  switch (voice) {
    case Voice::kTom:
      return {SemitonesOf(note)};
    case Voice::kBass:
    case Voice::kLead:
      return {folded(chord) + SemitonesOf(chord + note) - SemitonesOf(chord)};
    case Voice::kStab:
    case Voice::kOrgan:
    case Voice::kPad:
      return {folded(chord + note), folded(chord + note + 2), folded(chord + note + 4), folded(chord + note) + 12};
    default:
      return {0};
  }
}

class PatternSequencer {
 public:
  explicit PatternSequencer(const Pattern& pattern) : pattern_(pattern) {}

  Sequence Run() && {
    // Room for a device to hear the first attack whole.
    constexpr double kLeadInS = 0.25;
    sequence_.duration_s = kLeadInS;
    for (const PatternSection& section : pattern_.sections) {
      const std::vector<double> steps_s = StepTimes(section, sequence_.duration_s);
      if (section.has_beat) AddBeats(section, steps_s);
      for (const PatternPart& part : section.parts) AddPart(section, part, steps_s);
      sequence_.duration_s = steps_s.back();
      bars_before_ += section.bars;
    }
    std::ranges::sort(onsets_s_);
    onsets_s_.erase(std::unique(onsets_s_.begin(), onsets_s_.end()), onsets_s_.end());
    sequence_.labels.onsets_s = std::move(onsets_s_);
    if (!downbeats_s_.empty()) sequence_.labels.downbeats_s = std::move(downbeats_s_);
    return std::move(sequence_);
  }

 private:
  void AddBeats(const PatternSection& section, const std::vector<double>& steps_s) {
    for (int beat = 0; beat < section.bars * section.beats_per_bar; ++beat) {
      sequence_.labels.beats_s.push_back(steps_s[beat * kStepsPerBeat]);
      if (beat % section.beats_per_bar == 0) downbeats_s_.push_back(steps_s[beat * kStepsPerBeat]);
    }
  }

  void AddPart(const PatternSection& section, const PatternPart& part, const std::vector<double>& steps_s) {
    constexpr double kUnevenness = 0.08;
    const size_t count = steps_s.size() - 1;
    const auto symbol = [&](size_t step) { return part.steps[step % part.steps.size()]; };
    size_t played = 0;
    for (size_t step = 0; step < count; ++step) {
      if (symbol(step) == '.' || symbol(step) == '-') continue;
      size_t end = step + 1;
      while (end < count && symbol(end) == '-') ++end;
      const size_t bar = bars_before_ + step / (section.beats_per_bar * kStepsPerBeat);
      const int chord = pattern_.chords[bar % pattern_.chords.size()];
      const double strength = (symbol(step) - '0') / 9.0 * random_.Uniform(1 - kUnevenness, 1 + kUnevenness);
      sequence_.notes.push_back({part.voice, steps_s[step], steps_s[end] - steps_s[step],
                                 strength * part.gain * section.gain,
                                 PitchesOf(part.voice, pattern_.key, chord, part.notes[played++ % part.notes.size()])});
      const bool swells_in = part.voice == Voice::kPad || part.voice == Voice::kOrgan;
      if (part.has_onsets && !swells_in && sequence_.notes.back().gain > 0) onsets_s_.push_back(steps_s[step]);
    }
  }

  const Pattern& pattern_;
  Sequence sequence_;
  std::vector<double> downbeats_s_, onsets_s_;
  size_t bars_before_ = 0;
  Random random_{1};
};

}  // namespace

Sequence SequencePattern(const Pattern& pattern) { return PatternSequencer(pattern).Run(); }

}  // namespace tactus
