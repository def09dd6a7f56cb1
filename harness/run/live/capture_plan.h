#pragma once

#include <filesystem>
#include <vector>

#include "harness/experiment/procedure.h"
#include "harness/store/database.h"

// What a plan says about capturing.

namespace tactus {

// Throws InputError, naming the first device that cannot send its samples.
void RequireCapturingDevices(const std::vector<DeviceInfo>& devices);

// Where a take's sound waits to be stored: beside the database, since a Pi's /tmp may be in memory.
std::filesystem::path FolderForSound(const Database& database);

// That it records the room, the space that it takes in `folder`, and which devices may fail the check of each take.
void NoteCapture(const Setup& setup, const std::filesystem::path& folder, Plan& plan);

// The plan of this setup with `--replay`, if the plays of its capture take `play_s` each.
Plan PlanWithCapture(const Setup& setup, double play_s);

// How `--replay` would compare with this plan, whose plays take `play_s` each, unless it would not help or work.
void NoteReplaySaving(const Setup& setup, double play_s, Plan& plan);

}  // namespace tactus
