#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "harness/rig/rig.h"
#include "harness/rig/tested_image.h"
#include "harness/store/database.h"

// Images under test on live boards. What each board had is journalled in the database before the first write.

namespace tactus {

struct FlashingOptions {
  RigOptions rig;
  std::span<const TestedImage> images;
  bool needs_own_firmware = false;  // some plays are of what the boards had
  std::function<std::unique_ptr<Rig>(const RigOptions&)> open_rig;
};

struct FlashingRig {
  // It flashes a board when a play wants another image on it, and puts back what each had when it is destroyed. Its
  // devices are the boards as they were found.
  std::unique_ptr<Rig> rig;
  int most_writes = 0;             // on any one board, if no write has to be repeated
  std::vector<std::string> notes;  // what will be written, and what cannot be put back
};

// Writes nothing yet. Throws InputError for a board that cannot be flashed, and for one whose firmware could not be put
// back unless the options allow flash writes.
FlashingRig OpenFlashingRig(Database& database, const FlashingOptions& options);

// Puts back the firmware of the boards that a killed run left with an image under test. Call it before connecting.
void PutBackFirmware(Database& database);

}  // namespace tactus
