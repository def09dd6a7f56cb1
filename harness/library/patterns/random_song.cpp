#include "harness/library/patterns/random_song.h"

#include <array>
#include <cmath>
#include <string>
#include <string_view>

#include "harness/base/random.h"

namespace tactus {
namespace {

constexpr int kStepsPerBar = 4 * kStepsPerBeat;

// One bar of each drum.
struct Groove {
  std::string_view name;
  double slowest_bpm;
  double fastest_bpm;
  std::string_view kick;
  std::string_view snare;
  std::string_view hat;
};

constexpr auto kGrooves = std::to_array<Groove>({
    {"house", 118, 132, "9...8...9...8...", "....8.......8...", "..6...6...6...6."},
    {"rock", 100, 165, "9.......8.7.....", "....9.......9...", "6.4.6.4.6.4.6.4."},
    {"hip-hop", 80, 102, "9......6..8.....", "....9.......9...", "6.4.6.4.6.4.6.44"},
    {"funk", 92, 120, "9..6..7...8..6..", "....9..3.3..9..3", "6343634363436343"},
    {"reggaeton", 88, 104, "9...8...9...8...", "...7..8....7..8.", "5.3.5.3.5.3.5.3."},
    {"breakbeat", 122, 145, "9.6.......86....", "....9..4.4..9..4", "5.5.5.5.5.5.5.5."},
    {"drum and bass", 160, 176, "9.........8.....", "....9.......9...", "6.4.6.4.6.4.6.4."},
    {"bossa", 115, 150, "8.....6.8.....6.", "6.....6.....6...", "5.4.5.4.5.4.5.4."},
});

// Two bars, in which a step has a note with the chance given for its place: on a beat, between beats, or elsewhere.
std::string RandomSteps(Random& random, const std::array<double, 3>& chances) {
  std::string steps = "8";
  for (int step = 1; step < 2 * kStepsPerBar; ++step) {
    const double chance = chances[step % kStepsPerBeat == 0 ? 0 : step % 2 == 0 ? 1 : 2];
    const bool is_held = steps.back() != '.' && random.Uniform() < 0.6;
    steps += random.Uniform() < chance ? static_cast<char>('6' + random.Below(3)) : is_held ? '-' : '.';
  }
  return steps;
}

std::vector<int> RandomNotes(Random& random, int lowest, size_t range) {
  std::vector<int> notes(3 + random.Below(5));
  for (int& note : notes) note = lowest + static_cast<int>(random.Below(range));
  return notes;
}

}  // namespace

Pattern RandomSong(uint64_t seed, double duration_s) {
  Random random(seed);
  const Groove& groove = kGrooves[random.Below(kGrooves.size())];
  PatternSection section;
  section.bpm = section.end_bpm = std::round(random.Uniform(groove.slowest_bpm, groove.fastest_bpm));
  section.bars = static_cast<int>(std::ceil(duration_s * section.bpm / 60 / section.beats_per_bar));
  const double drums = random.Uniform(0.4, 1);
  section.parts = {
      {Voice::kKick, std::string(groove.kick), {0}, drums},
      {Voice::kSnare, std::string(groove.snare), {0}, drums * random.Uniform(0.6, 1)},
      {Voice::kHat, std::string(groove.hat), {0}, drums * random.Uniform(0.5, 1.2)},
      {Voice::kBass, RandomSteps(random, {0.6, 0.4, 0.15}), RandomNotes(random, 0, 5), random.Uniform(0.5, 0.9)},
      {Voice::kStab, RandomSteps(random, {0.3, 0.3, 0.1}), {0}, random.Uniform(0.2, 0.8)},
      {Voice::kLead, RandomSteps(random, {0.5, 0.4, 0.1}), RandomNotes(random, 2, 8), random.Uniform(0.3, 0.9)},
  };
  Pattern song;
  song.about = groove.name;
  song.key = static_cast<int>(random.Below(12));
  random.Shuffle(song.chords);
  song.sections = {section};
  return song;
}

}  // namespace tactus
