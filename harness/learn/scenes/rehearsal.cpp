#include "harness/learn/scenes/rehearsal.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <string_view>
#include <utility>

#include "harness/learn/scenes/effects.h"
#include "harness/library/patterns/random_song.h"
#include "harness/library/patterns/synthesiser.h"
#include "harness/library/patterns/voices.h"

namespace tactus::learn {
namespace {

constexpr double kRehearsalS = 22;

struct Piece {
  Sound sound = Sound(SamplesOf(kRehearsalS));
  Labels labels = {};
};

// Those that RandomSong lacks. Most of them mislead a tracker.
struct OtherStyle {
  double slowest_bpm, fastest_bpm;
  std::string_view kick, snare, hat, chords;
};

constexpr auto kOtherStyles = std::to_array<OtherStyle>({
    {84, 180, "9...........", "....6...6...", "5...4...4...", "....7-..7-.."},                   // waltz
    {66, 88, "....9.......9...", "....7.......7...", "5.4.5.4.5.4.5.4.", "..8...8...8...8."},    // one drop
    {115, 170, "9...8...9...8...", "....8.......8...", "..6...6...6...6.", "..9...9...9...9."},  // ska
    {90, 108, "7..69..67..69..6", "5..4..5...5..4..", "6345634563456345", "7..7..7...7..7.."},   // samba
});

void Restyle(Dice& dice, PatternSection& section) {
  const OtherStyle& style = kOtherStyles[dice.Below(kOtherStyles.size())];
  section.bpm = dice.LogUniform(style.slowest_bpm, style.fastest_bpm);
  section.beats_per_bar = static_cast<int>(style.kick.size()) / kStepsPerBeat;
  for (PatternPart& part : section.parts) {
    part.steps.resize(std::min(part.steps.size(), 2 * style.kick.size()));
    if (part.voice == Voice::kKick) part.steps = style.kick;
    if (part.voice == Voice::kSnare) part.steps = style.snare;
    if (part.voice == Voice::kHat) part.steps = style.hat;
    if (part.voice == Voice::kStab) part.steps = style.chords;
  }
}

// Delays what lies between the beats, so that their middle falls at `swing`.
double Swung(const std::vector<double>& beats_s, double time_s, double swing) {
  const auto next = std::ranges::upper_bound(beats_s, time_s);
  if (next == beats_s.begin() || next == beats_s.end()) return time_s;
  const double beat_s = *next - next[-1], phase = (time_s - next[-1]) / beat_s;
  return time_s + (swing - 0.5) * 2 * std::min(phase, 1 - phase) * beat_s;
}

Piece Played(const Sequence& sequence) {
  return {Synthesise(sequence, fw::kSampleRateHz, Window{0, kRehearsalS}).samples, sequence.labels};
}

Piece Band(Dice& dice) {
  Pattern song = RandomSong(dice.Bits(), kRehearsalS);
  PatternSection& section = song.sections.front();
  if (dice.Chance(0.35)) Restyle(dice, section);
  section.end_bpm = section.bpm * (dice.Chance(0.2) ? dice.LogUniform(0.8, 1.25) : 1);
  section.bars =
      static_cast<int>(kRehearsalS * std::max(section.bpm, section.end_bpm) / 60 / section.beats_per_bar) + 1;
  if (const double band = dice.Uniform(); band < 0.3)
    std::erase_if(section.parts, [&](const PatternPart& part) { return IsDrum(part.voice) == (band < 0.15); });
  Sequence sequence = SequencePattern(song);
  if (dice.Chance(0.2)) {
    const double swing = dice.Uniform(0.58, 0.7);
    for (PatternNote& note : sequence.notes) note.time_s = Swung(sequence.labels.beats_s, note.time_s, swing);
    for (double& onset_s : *sequence.labels.onsets_s) onset_s = Swung(sequence.labels.beats_s, onset_s, swing);
  }
  return Played(sequence);
}

// One chord to each `chord_s`.
Sound Pads(Dice& dice, double chord_s) {
  Pattern pattern;
  pattern.key = static_cast<int>(dice.Below(12));
  dice.Shuffle(pattern.chords);
  PatternSection& section = pattern.sections.emplace_back();
  section.bars = static_cast<int>(kRehearsalS / chord_s) + 1;
  section.bpm = section.end_bpm = 60 * section.beats_per_bar / chord_s;
  section.parts = {{dice.Pick({Voice::kPad, Voice::kPad, Voice::kOrgan}), "8---------------"}};
  return AtUnitRms(Played(SequencePattern(pattern)).sound);
}

Sound MachineKick(Dice& dice) {
  Sound kick = Strike(dice, {dice.Uniform(42, 75), dice.LogUniform(0.03, 0.25), dice.Uniform(0, 5)});
  if (dice.Chance(0.5)) MixIn(kick, Strike(dice, {2000, 0.003, 0, 0.6}), 0.3F);
  const float drive = dice.Gain(-10, 12);
  for (float& sample : kick) sample = std::tanh(drive * sample) / std::tanh(drive);
  return kick;
}

Sound MachineHat(Dice& dice) {
  const Sound burst = Strike(dice, {0, dice.LogUniform(0.008, 0.08), 0, 1});
  const Sound hat = HighPassed(burst, dice.Uniform(3000, 7400));
  return Scaled(hat, 1 / Peak(hat));
}

// Clicks, beeps or a bare drum on every beat. Weak strokes invite half the tempo, and a hi-hat between them twice.
Piece BareDrum(Dice& dice) {
  constexpr double kFirstBeatS = 0.25;  // as in a pattern
  const double bpm = dice.LogUniform(62, 185), beat_s = 60 / bpm;
  const Stroke beep = {dice.LogUniform(60, 3000), dice.LogUniform(0.0005, 0.05), 0, dice.Pick({0.0, 0.0, 0.3, 1.0})};
  const Sound stroke = dice.Chance(0.65) ? MachineKick(dice) : Strike(dice, beep), hat = MachineHat(dice);
  const int accent_every = bpm > 115 ? dice.Pick({1, 2, 2, 2, 3, 4}) : dice.Pick({1, 1, 1, 2, 3, 4});
  const float weak = dice.Gain(bpm > 115 ? -18 : -8, -2);
  const float hat_gain = dice.Chance(0.5) ? dice.Gain(-24, bpm < 108 ? 3 : -8) : 0;
  const bool hat_on_beats = dice.Chance(0.5);
  Piece piece;
  piece.labels.onsets_s.emplace();
  if (accent_every > 2) piece.labels.downbeats_s.emplace();
  for (int beat = 0; beat * beat_s < kRehearsalS; ++beat) {
    const double time_s = kFirstBeatS + beat * beat_s;
    MixIn(piece.sound, stroke, beat % accent_every == 0 ? 1 : weak, time_s);
    MixIn(piece.sound, hat, hat_on_beats ? hat_gain : 0, time_s);
    MixIn(piece.sound, hat, hat_gain, time_s + beat_s / 2);
    piece.labels.beats_s.push_back(time_s);
    piece.labels.onsets_s->push_back(time_s);
    if (hat_gain > 0) piece.labels.onsets_s->push_back(time_s + beat_s / 2);
    if (accent_every > 2 && beat % accent_every == 0) piece.labels.downbeats_s->push_back(time_s);
  }
  if (dice.Chance(0.35)) {
    const Sound pads = Pads(dice, (accent_every == 3 ? 6 : dice.Pick({4, 4, 8})) * beat_s);
    MixIn(piece.sound, pads, Rms(piece.sound) * dice.Gain(-15, 2));
  }
  return piece;
}

// Most of their sound is too high for the microphone, so the room's noise is often close behind.
Piece LoneHats(Dice& dice) {
  const Sound hat = MachineHat(dice), noise = ColouredNoise(dice, SamplesOf(kRehearsalS));
  const double gap_s = dice.LogUniform(0.1, 0.55);
  const float weak = dice.Gain(-12, 0);
  Piece piece;
  piece.labels.onsets_s.emplace();
  for (int stroke = 0; stroke * gap_s < kRehearsalS; ++stroke) {
    piece.labels.onsets_s->push_back(stroke * gap_s);
    MixIn(piece.sound, hat, stroke % 2 == 0 ? 1 : weak, stroke * gap_s);
  }
  MixIn(piece.sound, noise, Rms(piece.sound) * dice.Gain(-60, 3));
  return piece;
}

}  // namespace

Song RehearsalSong(Dice& dice, SoundStore& store) {
  const double kind = dice.Uniform();
  Piece piece = kind < 0.42   ? Band(dice)
                : kind < 0.76 ? BareDrum(dice)
                : kind < 0.88 ? LoneHats(dice)
                              : Piece{Pads(dice, dice.Uniform(1.8, 9))};
  return {store.Add(piece.sound), std::move(piece.labels), true};
}

}  // namespace tactus::learn
