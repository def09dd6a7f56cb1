#pragma once

#include <span>
#include <stop_token>
#include <vector>

#include "harness/labeller/network.h"
#include "harness/labeller/spectrogram.h"

namespace tactus::labeller {

// A belief for each row of the spectrogram, with phase and tempo as logarithms of probabilities.
using Opinion = std::vector<Belief>;

// The network hears the track several times, faster and slower, higher and lower, and errs differently each time.
// Gives the mean of what it says. Throws Interrupted after `stop`.
Opinion GatherOpinions(std::span<const SpectrumRow> rows, const std::stop_token& stop);

}  // namespace tactus::labeller
