#pragma once

#include <filesystem>

#include "harness/store/experiments.h"

// The result files of Blinky's param-tuner, in their shapes and with our scores, for scripts that read them.

namespace tactus {

// Before any play: throws InputError unless the folder exists or can be made, and can be written.
void PrepareParamTunerFolder(const std::filesystem::path& folder);

// multi-sweep-results.json or variation-report.json, for a finished experiment.
void WriteParamTunerFile(Database& database, ExperimentId id, const std::filesystem::path& folder, bool with_levels);

}  // namespace tactus
