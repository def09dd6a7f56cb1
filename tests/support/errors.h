#pragma once

#include <gmock/gmock.h>

#include "harness/base/errors.h"

#define EXPECT_INPUT_ERROR(statement, text)          \
  EXPECT_THAT([&] { static_cast<void>(statement); }, \
              ::testing::ThrowsMessage<::tactus::InputError>(::testing::HasSubstr(text)))
