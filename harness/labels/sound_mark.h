#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "harness/base/json_fwd.h"

namespace tactus {

// Says in a label file which audio it was made for.
struct SoundMark {
  std::string sound = {};       // see SoundFacts; empty for no mark
  std::string audio_file = {};  // where that lay within the music folder, which is only a hint
};

void AddSoundMark(Json& document, const SoundMark& mark);

// What the head of a JSON label file says of its audio.
struct LabelFileHead {
  SoundMark mark = {};
  // For a file in which Tactus labelled or reviewed a recording: the id and length that it had.
  std::string id = {};
  std::optional<double> duration_s = {};
};

// Searches the text and does not parse it, so it is quick, and a slip elsewhere in the file does not untie it.
LabelFileHead FindLabelFileHead(std::string_view text);

}  // namespace tactus
