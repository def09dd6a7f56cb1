#pragma once

#include <memory>
#include <string>
#include <vector>

#include "harness/cli/command.h"

namespace tactus {

// The command that `words` name, with its arguments filled in; null when help or the version was printed instead.
// Throws InputError for a mistake.
std::unique_ptr<Command> ParseCommandLine(std::vector<std::string> words);

}  // namespace tactus
