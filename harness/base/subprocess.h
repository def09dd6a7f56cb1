#pragma once

#include <cstddef>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

// Runs another program, with no shell.

namespace tactus {

// Splits at spaces, but not within quotes or after a backslash. Nothing is expanded. Throws InputError for an open
// quote, and for a pipe or the like, which only a shell would understand.
std::vector<std::string> SplitCommandLine(std::string_view line);

// As an absolute path: by PATH, unless it has a slash. Throws InputError when there is no such program.
std::string FindProgram(const std::string& name);

struct ProgramLimits {
  double seconds = 0;
  size_t output_bytes = 0;
};

struct ProgramResult {
  std::string output;
  std::string failure;  // such as "exited with status 3: ", and its last line on standard error; empty for success
};

// It gets no input and none of our open files. It is killed past a limit, and whatever it started is killed with it or
// when it ends. Throws Interrupted after `stop`.
ProgramResult RunProgram(const std::vector<std::string>& words, const ProgramLimits& limits,
                         const std::stop_token& stop = {});

}  // namespace tactus
