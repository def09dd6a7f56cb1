#pragma once

#include <cstdint>
#include <filesystem>

// SQLite needs free space even to delete, and a full disk is when people want to. So a database that holds captured
// sound keeps some space beside it, in the file DATABASE-reserve. Nothing here fails: the reserve is only a help.

namespace tactus {

// Makes it large enough to take the write-ahead log into the database, and to go on from there.
void KeepReserve(const std::filesystem::path& database);

// Gives this much of it back to the disk. False when there was none.
bool SpendReserve(const std::filesystem::path& database, uintmax_t bytes = UINTMAX_MAX);

}  // namespace tactus
