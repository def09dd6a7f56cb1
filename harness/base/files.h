#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace tactus {

// Throws InputError when the file cannot be read or holds more than `max_bytes`.
std::string ReadFile(const std::filesystem::path& path, size_t max_bytes);

enum class Durability {
  kNow,
  kLater,  // for one of many new files, which SyncFileSystem then makes safe together
};

// The file holds its old bytes or all the new ones, even after a power cut. Throws InputError when it cannot be
// written.
void WriteFileAtomically(const std::filesystem::path& path, std::string_view bytes,
                         Durability durability = Durability::kNow);
void SyncFileSystem(const std::filesystem::path& folder);

}  // namespace tactus
