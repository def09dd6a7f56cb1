#pragma once

// Slow to compile: headers include json_fwd.h instead.

#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <string_view>

#include "harness/base/json_fwd.h"

// An empty optional is null.
template <typename T>
struct nlohmann::adl_serializer<std::optional<T>> {
  static void to_json(tactus::Json& json, const std::optional<T>& value) {
    json = value ? tactus::Json(*value) : tactus::Json();
  }
  static void from_json(const tactus::Json& json, std::optional<T>& value) {
    value = json.is_null() ? std::nullopt : std::optional<T>(json.get<T>());
  }
};

namespace tactus {

inline constexpr int kMaxJsonDepth = 32;

// Throws InputError, naming `source` and the place, for bad syntax or nesting past kMaxJsonDepth.
Json ParseJson(std::string_view text, std::string_view source);

// Bytes that are not UTF-8 (a file name, a device's junk) become U+FFFD. A negative indent gives one line.
std::string DumpJson(const Json& json, int indent = -1);

}  // namespace tactus
