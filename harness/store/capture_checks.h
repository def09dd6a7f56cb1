#pragma once

#include <stop_token>
#include <string>
#include <vector>

#include "harness/store/experiments.h"

// Whether a capture that comes from a file is as it was made. FLAC guards the samples, but a wrong time or gain beside
// them would only show as a low score.

namespace tactus {

// Adds a checksum of the sound, its gains and its timing to a file that holds only this capture.
void SealCapture(Database& file, ExperimentId capture);

// Throws InputError for what is certainly damage, and returns warnings of what may be.
std::vector<std::string> CheckCapture(Database& file, const ExperimentRow& capture, const std::stop_token& stop);

}  // namespace tactus
