#pragma once

#include <filesystem>
#include <functional>
#include <stop_token>
#include <string>
#include <vector>

#include "harness/store/experiments.h"

// A capture as a single file, to carry to another machine. The file is a results database that holds nothing else.

namespace tactus {

// A finished experiment, with its sound if it has any of its own. All of it or nothing. Throws InputError.
ExperimentId CopyExperiment(Database& from, ExperimentRow row, Database& to, const std::stop_token& stop = {});

// A new database in one file, which appears whole or not at all, even if the program is killed. Throws InputError.
void WriteDatabaseFile(const std::filesystem::path& file, const std::function<void(Database&)>& fill,
                       const std::stop_token& stop = {});

// Throws InputError when `file` exists or cannot be written.
void ExportCapture(Database& database, ExperimentId capture, const std::filesystem::path& file,
                   const std::stop_token& stop);

struct ImportedCapture {
  ExperimentId id = 0;
  std::vector<std::string> warnings;
};

// Throws InputError unless the file holds one capture, finished and whole. The file is never changed.
ImportedCapture ImportCapture(Database& database, const std::filesystem::path& file, const std::stop_token& stop);

}  // namespace tactus
