#pragma once

#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "harness/library/catalogue/folder_scan.h"
#include "harness/library/import/collection.h"

namespace tactus {

struct ImportOptions {
  std::string music_dir;
  std::string labels_dir;  // empty to write beside the audio
  bool replace = false;    // labels by a model or a DJ program that no person has reviewed
  bool dry_run = false;
};

enum class ImportOutcome { kImported, kHasLabels, kNotInCollection, kNoGrid, kFailed };

// "imported", "has-labels", "not-in-collection", "no-grid" or "failed".
std::string_view NameOf(ImportOutcome outcome);

struct ImportedTrack {
  std::string id;
  ImportOutcome outcome = ImportOutcome::kNotInCollection;
  std::string location = {};  // of its entry in the collection
  std::string error = {};
  size_t beats = 0;
  double bpm = 0;
  double shift_ms = 0;  // added to the program's times
};

// Writes ID.beats.json for each track of the folder that the collection has a grid for, unless somebody labels it
// first. Ordered by id.
std::vector<ImportedTrack> ImportGrids(const DjCollection& collection, const ImportOptions& options,
                                       const std::stop_token& stop, PassedOver* passed_over = nullptr);

}  // namespace tactus
