#pragma once

#include <filesystem>
#include <string>

#include "harness/store/experiments.h"

// A baseline as one file: a results database that holds its experiment, after the capture that it replayed if it did.
// All of these throw InputError for whatever is wrong.

namespace tactus {

// Returns a sentence on what else a check of it needs.
std::string ExportBaseline(Database& database, ExperimentId id, const std::filesystem::path& file, bool replaces);

// Returns its id in `database`; the same id again for the same file. The file is not changed, whatever its age.
ExperimentId ImportBaseline(Database& database, const std::filesystem::path& file);

// By its id or its name, or else from a file.
ExperimentId FindOrImportBaseline(Database& database, const std::string& word);

}  // namespace tactus
