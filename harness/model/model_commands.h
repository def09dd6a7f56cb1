#pragma once

#include <string>
#include <vector>

#include "harness/model/model_file.h"

namespace tactus {

// The console lines that write a model to our firmware's flash.
std::vector<std::string> UploadCommands(const ModelFile& model);
// The line that then makes it listen with that model.
std::string UseCommand(const ModelFile& model);

}  // namespace tactus
