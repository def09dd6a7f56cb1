#pragma once

#include <string>
#include <vector>

namespace tactus {

// The models of a device, by id.
struct HeldModels {
  std::string in_use;
  std::string saved;  // that of its next boot
  std::string own;    // built into its firmware
  std::string lost;   // one that was saved and is no longer whole; else empty
  std::vector<std::string> stored;
};

}  // namespace tactus
