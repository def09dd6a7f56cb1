#pragma once

#include <string>

#include "harness/cli/command.h"
#include "harness/library/library.h"
#include "harness/rig/rig.h"

namespace tactus {

// TACTUS_DB, or else tactus.db in the working folder.
std::string DefaultDatabasePath();

// Flags that mean the same in every command that has them.
void DeclareJsonFlag(Arguments& arguments, bool& json);
// Also gives `path` its default.
void DeclareDatabaseFlag(Arguments& arguments, std::string& path);
void DeclareSetFlag(Arguments& arguments, std::vector<std::string>& assignments);
void DeclareModelFlag(Arguments& arguments, std::string& path);
void DeclareLibraryFlags(Arguments& arguments, LibraryOptions& options);
void DeclareRigFlags(Arguments& arguments, RigOptions& options);

// Parts of the last two.
void DeclareWindowFlags(Arguments& arguments, LibraryOptions& options);
void DeclareRoomFlags(Arguments& arguments, RigOptions& options);
void DeclareSimulationFlags(Arguments& arguments, RigOptions& options);

}  // namespace tactus
