#pragma once

#include <optional>
#include <string>
#include <vector>

namespace tactus {

// A stretch of a track, such as the part that is played, in seconds from the start of the audio.
struct Window {
  double start_s = 0;
  double end_s = 0;

  double duration_s() const { return end_s - start_s; }
  bool operator==(const Window&) const = default;
};

enum class LabelMaker { kUnknown, kPerson, kModel, kDjProgram, kGenerated };
enum class LabelReview { kNone, kAccepted, kRejected };

// Who made a track's beat labels, and what is thought of them. labels/origin.h has the names of the values.
struct LabelOrigin {
  LabelMaker maker = LabelMaker::kUnknown;
  std::string tool = {};                    // the model or program, such as "Traktor"
  std::optional<double> confidence = {};    // a model's own, from 0 to 1
  std::optional<bool> trusted = {};         // whether the model vouches for them
  LabelReview review = LabelReview::kNone;  // a person's; a rejected track is left out of experiments

  bool operator==(const LabelOrigin&) const = default;
};

// Sorted times in seconds from the start of the audio.
struct Labels {
  std::vector<double> beats_s = {};  // empty for music with no beat
  std::optional<std::vector<double>> downbeats_s = {};
  std::optional<std::vector<double>> onsets_s = {};
  bool beats_labelled = true;  // false when only onsets are: then no beat is right or wrong
  // Where the beat is not known: neither scored nor counted as silence, whatever beats lie there. Sorted and apart.
  std::vector<Window> unscored = {};
  LabelOrigin origin = {};

  bool operator==(const Labels&) const = default;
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

  bool model_labelled() const { return labels.origin.maker == LabelMaker::kModel; }
};

}  // namespace tactus
