#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace tactus {

// Throws InputError when the file cannot be read or holds more than `max_bytes`.
std::string ReadFile(const std::filesystem::path& path, size_t max_bytes);

// The file holds its old bytes or all the new ones, even after a power cut. Throws InputError when it cannot be
// written.
void WriteFileAtomically(const std::filesystem::path& path, std::string_view bytes);

}  // namespace tactus
