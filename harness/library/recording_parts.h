#pragma once

#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "harness/library/catalogue/catalogue.h"

namespace tactus {

// Few songs are longer than this, and few DJ sets are shorter.
inline constexpr double kLongRecordingS = 600;

// A stretch of a long recording that holds one piece of music, or several short ones.
struct RecordingPart {
  Window window;
  std::optional<size_t> repeats = {};  // the earlier part that it is the same music as
};

// In order, from the start to the end. It decodes the recording the first time. Throws InputError and Interrupted.
std::vector<RecordingPart> FindRecordingParts(Catalogue& catalogue, const AudioFile& audio, double duration_s,
                                              const std::stop_token& stop);

// "12:30", and "mix@12:30".
std::string MinutesAndSeconds(double time_s);
std::string PartId(const std::string& recording, double start_s);

}  // namespace tactus
