#pragma once

#include <nlohmann/json_fwd.hpp>

namespace tactus {

// Keeps keys in the order they were written. Adding a key invalidates references to the object's other members.
using Json = nlohmann::ordered_json;

}  // namespace tactus
