#pragma once

#include <gtest/gtest.h>

#include <string>

namespace tactus::testing {

// Holds JSON text to a file in schemas/.
::testing::AssertionResult MatchesSchema(const std::string& schema_file, const std::string& json_text);

}  // namespace tactus::testing
