#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "harness/labels/track.h"

namespace tactus {

// Holds labels to the length of their audio. Throws InputError, naming `source`, for those that cannot be its beats,
// and adds a warning for those that seem to be of another edit.
void CheckLabelsFit(const Labels& labels, double duration_s, std::string_view source,
                    std::vector<std::string>& warnings);

}  // namespace tactus
