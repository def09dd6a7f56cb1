#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "harness/device/commit.h"

namespace tactus {

// Where the XIAO's bootloader puts an application: above the S140 7.x SoftDevice, below the settings.
inline constexpr uint32_t kApplicationStart = 0x27000;
inline constexpr uint32_t kApplicationEnd = 0xEA000;

// An application for the XIAO nRF52840.
struct Uf2Image {
  std::string file;    // the bytes of the UF2 file
  std::string flash;   // what they put at kApplicationStart, with 0xFF in any gaps
  std::string build;   // empty unless it is Tactus firmware
  Commit commit = {};  // without its time

  uint32_t WordAt(uint32_t address) const;
};

// Both throw InputError unless the file is whole, is for this chip, stays inside the application's flash and begins
// with a vector table.
Uf2Image ParseUf2(std::string file, std::string_view source);
Uf2Image ReadUf2(const std::filesystem::path& path);

}  // namespace tactus
