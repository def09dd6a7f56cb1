#pragma once

#include <vector>

#include "harness/library/patterns/pattern.h"

namespace tactus {

// Patterns are made at one rate and resampled, so that every speaker and device gets the same music.
inline constexpr int kSynthesiserRateHz = 32000;

// Whether the voice rings for a time of its own, however long the note.
bool IsDrum(Voice voice);

// One note at full strength, starting at the first sample and including its release.
std::vector<float> PlayVoice(Voice voice, const std::vector<int>& pitches, double length_s);

}  // namespace tactus
