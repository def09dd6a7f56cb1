#pragma once

#include <vector>

struct AVFrame;

namespace tactus {

// Fills `mono` with the mean of the frame's channels, with full scale at ±1.
void Downmix(const AVFrame& frame, std::vector<float>& mono);

}  // namespace tactus
