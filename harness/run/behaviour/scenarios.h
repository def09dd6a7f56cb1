#pragma once

#include <string>
#include <vector>

#include "harness/audio/audio.h"
#include "harness/labels/track.h"
#include "harness/score/events.h"

namespace tactus {

// A stretch of a scenario in which something must hold.
struct Expectation {
  enum class Kind {
    kOnTheBeat,  // beat F1 of at least 0.9
    kAtTempo,    // every reported tempo within 2 BPM of `bpm`
    kNoBeats,
    kFewBeats,  // at most five
  };

  Kind kind;
  Window when;
  double bpm = 0;
};

// One row of the behaviour suite: generated sound, and what any tracker should make of it.
struct Scenario {
  std::string name;
  std::string description;
  std::string pattern;  // a definition, as in music/
  std::vector<Expectation> expectations;
  Window turned_down;  // played 20 dB softer
  std::string room;    // empty for the room that the suite runs in
  int voices = 0;      // of people who talk beside the speaker
};

std::vector<Scenario> BehaviourScenarios();

// The first expectation that `events` miss, in words; empty when they meet all.
std::string FindShortfall(const Scenario& scenario, const Labels& truth, const Events& events);

}  // namespace tactus
