#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

#include "harness/audio/mp3_header.h"

namespace tactus {

struct Mp3Start {
  uint64_t offset = 0;      // of the first frame
  bool after_junk = false;  // something other than tags lies before it
  Mp3Frame frame = {};
  std::optional<Mp3InfoFrame> info = {};  // when that is what the first frame is
};

// Nothing when no run of layer III frames begins within a megabyte of the tags.
std::optional<Mp3Start> FindMp3Start(const std::filesystem::path& path);

// What the chain of frames shows and a decoder does not. Each time is that of the first such place.
struct Mp3Survey {
  double duration_s = 0;
  double missing_s = 0;  // declared and not there, apart from a last frame or so
  bool ends_in_a_frame = false;
  std::optional<double> joined_at_s;   // a tag, or the beginning of another file
  std::optional<double> damaged_at_s;  // other bytes in place of frames
  std::optional<double> spliced_at_s;  // a frame that does not follow from the one before
};

Mp3Survey SurveyMp3(const std::filesystem::path& path, const Mp3Start& start);

}  // namespace tactus
