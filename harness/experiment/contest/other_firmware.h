#pragma once

#include <string>
#include <vector>

#include "harness/experiment/procedure.h"

// Candidates that are not the devices' own firmware: images and outside programs.

namespace tactus {

// Null when the spec names none for this role.
const TestedImage* ImageInRole(const Setup& setup, const std::string& role);

// The table that the candidate's settings belong to. An image has its own, with its own defaults.
const SettingsTable& TableOf(const Setup& setup, const Candidate& candidate);

// Of the firmware that was measured. It is unknown where there were several.
Commit CommitOf(const Setup& setup);

// With the image in this role, if there is one, and with --set and these assignments. Throws InputError.
Candidate SideWithImage(const Setup& setup, const std::string& role, const std::vector<std::string>& assignments,
                        std::vector<std::string>& notes);

// `side` is "a" or "b". Throws InputError if it has settings or an image too.
Candidate SideWithProgram(const Setup& setup, const std::string& side, const std::string& command,
                          const std::vector<std::string>& assignments, std::vector<std::string>& notes);

}  // namespace tactus
