#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace tactus {

enum class Voice { kKick, kSnare, kClap, kTom, kHat, kOpenHat, kBass, kLead, kStab, kOrgan, kPad };

inline constexpr int kStepsPerBeat = 4;

// What one voice plays, in a loop.
struct PatternPart {
  Voice voice = Voice::kKick;
  // One character a sixteenth note: 1 to 9 strikes that hard, '-' holds the note and '.' rests.
  std::string steps;
  std::vector<int> notes = {0};  // taken in turn, in steps of the scale above the bar's chord
  double gain = 1;
  bool has_onsets = true;  // false for a distraction, which a detector should pass over
};

struct PatternSection {
  int bars = 8;
  int beats_per_bar = 4;
  double bpm = 120;
  double end_bpm = 120;    // reached evenly over the section
  double pause_beats = 0;  // before the section; a fraction shifts the phase
  double gain = 1;
  bool has_beat = true;  // whether its beats are labelled
  std::vector<PatternPart> parts;
};

// Generated music. docs/guides/music.md explains its definitions, and schemas/pattern.schema.json gives their shape.
struct Pattern {
  std::string about;
  int key = 9;                             // of a natural minor scale, in semitones above C
  std::vector<int> chords = {0, 5, 2, 6};  // steps of the scale, one a bar, in a loop
  std::vector<PatternSection> sections;
};

// Throws InputError, naming `source` and the place.
Pattern ParsePattern(std::string_view definition, std::string_view source);

}  // namespace tactus
