#pragma once

#include <string_view>

#include "harness/audio/sound_facts.h"
#include "harness/library/import/collection.h"

namespace tactus {

// How much later a sound is on the program's clock than on ours. `location` is the file's on the DJ's computer.
double ProgramClockLateS(DjProgram program, std::string_view location, const SoundFacts& facts);

}  // namespace tactus
