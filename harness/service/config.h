#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "harness/library/library.h"
#include "harness/rig/rig.h"

namespace tactus {

struct DaemonConfig {
  std::string listen = "127.0.0.1:8420";
  std::string token;
  std::vector<std::string> allowed_hosts;
  std::string database;
  // What web clients may use, and what their jobs get unless they say otherwise.
  RigOptions rig;
  LibraryOptions library;
  std::string firmware_dir;  // where promotions are written; empty for none
};

// A line of a config file: NAME = VALUE.
struct ConfigLine {
  std::string place;  // "FILE:LINE"
  std::string name;   // in lower case, with hyphens between its words
  std::string value;
};

// Throws InputError, naming the line, for one that is not a setting or that repeats a name.
std::vector<ConfigLine> ReadConfigFile(const std::filesystem::path& path);

// Throws InputError unless the file holds one line.
std::string ReadTokenFile(const std::filesystem::path& path);

}  // namespace tactus
