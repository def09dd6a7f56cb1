#pragma once

#include <optional>

#include "harness/audio/audio.h"
#include "harness/library/patterns/sequencer.h"

namespace tactus {

// Part of every pattern's audio hash. Raise it when the same definition comes to sound different.
inline constexpr int kSynthesiserVersion = 1;

// The whole of a sequence, or a window of it. The same every time. For music of your own:
//   const Sequence sequence = SequencePattern(ParsePattern(definition, "name"));
//   const Audio audio = Synthesise(sequence, 16000);  // and sequence.labels is its truth
Audio Synthesise(const Sequence& sequence, int sample_rate_hz, std::optional<Window> window = std::nullopt);

}  // namespace tactus
