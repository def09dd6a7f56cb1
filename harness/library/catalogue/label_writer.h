#pragma once

#include <string>
#include <string_view>

#include "harness/base/errors.h"
#include "harness/base/files.h"
#include "harness/library/catalogue/catalogue.h"

namespace tactus {

// A label file is not as it was when it was read: somebody else has been at it.
class LabelsChanged : public InputError {
 public:
  using InputError::InputError;
};

// The bytes of a file in the labels folder; empty when there is none. Throws InputError.
std::string ReadLabelBytes(const Catalogue& catalogue, const std::string& path);

// The one way in which label files are changed: only if they still hold `before`, and under a lock that every Tactus
// process takes. No bytes stand for no file. Throws LabelsChanged, or InputError when it cannot be written.
void SwapLabelBytes(Catalogue& catalogue, const std::string& path, std::string_view before, std::string_view after,
                    Durability durability = Durability::kNow);

// Writes a program's labels or draft for a track, tied to its sound. It takes the place of a draft, or of labels that
// no person has worked on; whether it should is for the caller to say. False if anybody has labelled or reviewed the
// track since `entry` was looked up.
bool SaveProgramsLabels(Catalogue& catalogue, const CatalogueEntry& entry, LabelKind kind, const Labels& labels,
                        double duration_s, Durability durability = Durability::kNow);

// Made by a model or a DJ program, and neither accepted nor rejected.
bool IsUnreviewed(const LabelOrigin& origin);

}  // namespace tactus
