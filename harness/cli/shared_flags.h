#pragma once

#include <string>

#include "harness/cli/command.h"
#include "harness/music/library.h"
#include "harness/rig/rig.h"

namespace tactus {

// Flags that mean the same in every command that has them.
void DeclareJsonFlag(Arguments& arguments, bool& json);
// Also gives `path` its default.
void DeclareDatabaseFlag(Arguments& arguments, std::string& path);
void DeclareSetFlag(Arguments& arguments, std::vector<std::string>& assignments);
void DeclareLibraryFlags(Arguments& arguments, LibraryOptions& options);
void DeclareRigFlags(Arguments& arguments, RigOptions& options);

}  // namespace tactus
