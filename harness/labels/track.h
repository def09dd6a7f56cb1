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
  std::string audio_hash;  // of the whole file, so it changes with the tags
  std::string labels_hash;
  double duration_s = 0;
  Window window;
  Labels labels;
  // A hash of the audio alone, which its copies share. Empty in what was stored with database format 4 or earlier.
  std::string sound = {};
  // From the file's tags; empty where it has none.
  std::string artist = {};
  std::string album = {};
  // For one part of a long recording, the id of the whole. Its parts share a sound, and differ in their windows.
  std::string recording = {};

  bool model_labelled() const { return labels.origin.maker == LabelMaker::kModel; }
  bool rejected() const { return labels.origin.review == LabelReview::kRejected; }
  // Whatever their names, places and tags.
  bool HasSoundOf(const Track& other) const {
    return audio_hash == other.audio_hash || (!sound.empty() && sound == other.sound);
  }
};

}  // namespace tactus
