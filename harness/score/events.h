#pragma once

#include <vector>

namespace tactus {

struct BeatEvent {
  double time_s = 0;
  int beat_in_bar = 0;  // 1 is the downbeat, 0 unknown
};

struct TempoSample {
  double time_s = 0;
  double bpm = 0;
  double confidence = 0;
  double level = 0;
};

// What one device reported during one play, in order, in seconds from the start of the track's audio.
struct Events {
  std::vector<BeatEvent> beats;
  std::vector<double> onsets_s;
  std::vector<TempoSample> tempo;
};

}  // namespace tactus
