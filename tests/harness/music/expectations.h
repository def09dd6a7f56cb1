#pragma once

#include <gmock/gmock.h>

#include <string>

#include "harness/base/errors.h"

namespace tactus::testing {

// Matches a function that throws an InputError whose message has `words` in it.
inline auto Refuses(const std::string& words) {
  return ::testing::ThrowsMessage<InputError>(::testing::HasSubstr(words));
}

}  // namespace tactus::testing
