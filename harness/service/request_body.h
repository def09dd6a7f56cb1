#pragma once

#include <string>

#include "harness/base/json_fwd.h"

namespace tactus {

// `defaults` with the body's values laid over it. It has every key that the body may have, and its values give their
// types: a flag, a text, a list of texts, or a whole number from 1 up. Throws InputError for anything else.
Json ReadRequestBody(const std::string& body, Json defaults);

}  // namespace tactus
