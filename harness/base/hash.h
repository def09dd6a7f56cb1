#pragma once

#include <filesystem>
#include <stop_token>
#include <string>
#include <string_view>

namespace tactus {

// SHA-256 in hexadecimal, as sha256sum prints it.
std::string HashBytes(std::string_view bytes);
std::string HashFile(const std::filesystem::path& path, const std::stop_token& stop = {});

}  // namespace tactus
