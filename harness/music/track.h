#pragma once

#include <optional>
#include <string>
#include <vector>

namespace tactus {

// Sorted times in seconds from the start of the audio.
struct Labels {
  std::vector<double> beats_s;  // empty for music with no beat
  std::optional<std::vector<double>> downbeats_s;
  std::optional<std::vector<double>> onsets_s;
  bool beats_labelled = true;  // false when only onsets are: then no beat is right or wrong
};

// The part of a track that is played, in seconds from the start of the audio.
struct Window {
  double start_s = 0;
  double end_s = 0;

  double duration_s() const { return end_s - start_s; }
};

// A piece of labelled music. Its samples are not held: see LoadAudio.
struct Track {
  std::string id;
  std::string audio_path;  // absolute; empty for a generated pattern
  std::string audio_hash;
  std::string labels_hash;
  double duration_s = 0;
  Window window;
  Labels labels;
};

}  // namespace tactus
