#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "harness/labels/track.h"

namespace tactus {

inline constexpr double kLongestNudgeMs = 500;
inline constexpr size_t kFewestTaps = 4;
inline constexpr int kMostBeatsPerBar = 12;

// One thing that a person does to a track's labels.
struct LabelEdit {
  enum class Action {
    kHalve,     // keeps every other beat, the one nearest to `time_s` among them
    kDouble,    // adds a beat between each two
    kHalfBeat,  // moves the beats to where the off-beats were
    kNudge,     // by `nudge_ms`
    kDownbeat,  // the beat nearest to `time_s` begins a bar of `beats_per_bar`
    kTap,       // `taps_s` replace the beats from the first tap to the last
    kUnscored,  // the beat of `stretch` is not known
    kScored,    // it is known after all
    kNoBeat,    // `stretch` has no beat, so any flash there is a phantom
    kAccept,
    kReject,
  };

  Action action = Action::kAccept;
  std::optional<Window> stretch = {};  // else the whole track
  std::optional<double> time_s = {};
  double nudge_ms = 0;
  std::optional<int> beats_per_bar = {};  // else as the labels have it, or 4
  std::vector<double> taps_s = {};
};

// "halve", "double", "half-beat", "nudge", "downbeat", "tap", "unscored", "scored", "no-beat", "accept" or "reject".
// Throws InputError for any other.
LabelEdit::Action ParseEditAction(std::string_view name);

// What was done, in words that a track's name can follow: "halved the tempo of".
std::string_view DeedOf(LabelEdit::Action action);

// What an edit of a track without labels begins from: no beat is known anywhere.
Labels UnknownLabels(double duration_s);

// A change to beats or stretches marks the labels as a person's; accepting or rejecting them leaves their maker.
// A model's doubts about its own beats end when a person mends or accepts labels that it did not trust.
// Throws InputError for an edit that cannot be made.
Labels ApplyEdit(Labels labels, const LabelEdit& edit, double duration_s);

}  // namespace tactus
