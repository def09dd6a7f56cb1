#pragma once

#include <string_view>

#include "harness/base/json_fwd.h"
#include "harness/labels/formats/table.h"

namespace tactus {

// JSON that is not ours: JAMS, Essentia's, a pandas table, or any list of times, rows or objects under a usual name.
// Throws InputError, naming `source` and the place.
Labels LabelsFromForeignJson(const Json& document, std::string_view source, ReadingNotes& notes);

}  // namespace tactus
