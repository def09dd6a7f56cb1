#pragma once

#include <gmock/gmock.h>

#include <string>

#include "harness/base/errors.h"

#define EXPECT_INPUT_ERROR(statement, text)          \
  EXPECT_THAT([&] { static_cast<void>(statement); }, \
              ::testing::ThrowsMessage<::tactus::InputError>(::testing::HasSubstr(text)))

namespace tactus::testing {

// Matches a function that throws an InputError whose message has `words` in it.
inline auto Refuses(const std::string& words) {
  return ::testing::ThrowsMessage<InputError>(::testing::HasSubstr(words));
}

}  // namespace tactus::testing
