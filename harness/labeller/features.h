#pragma once

#include <array>
#include <span>
#include <vector>

#include "harness/labeller/spectrogram.h"

namespace tactus::labeller {

// The magnitudes of one frame of 20 ms, against a mean of about 1 in the music around it.
using Frame = std::array<float, kBands>;

// How a band stands in one frame. Training does the same in spectrogram.py.
struct BandFeatures {
  float level;
  float rise;
  float new_partial;  // a rise that is not vibrato, as in Böck and Widmer's SuperFlux
  float new_harmony;  // the next third of a second against the last
};

// By frame, then band.
std::vector<BandFeatures> DescribeFrames(std::vector<Frame> frames);

// For each row, the mean magnitude of the seconds around it.
std::vector<float> SurroundingLoudness(std::span<const SpectrumRow> rows);

}  // namespace tactus::labeller
