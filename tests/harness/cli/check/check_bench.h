#pragma once

#include <gmock/gmock.h>

#include "harness/base/json.h"
#include "tests/support/process.h"

namespace tactus::testing {

using ::testing::HasSubstr;
using ::testing::Not;

class CheckBench : public ::testing::Test {
 protected:
  using Words = std::vector<std::string>;

  Finished Run(Words words, const std::string& database = "results.db") const {
    words.insert(words.end(), {"--db", dir_ / database});
    return RunHarness(words);
  }

  // On two short tracks.
  Json Measure(Words words, const std::string& seconds = "12") const {
    words.insert(words.end(), {"--patterns", "strong-beats,full-mix", "--duration", seconds, "--json"});
    const Finished run = Run(words);
    EXPECT_EQ(run.status, 0) << run.err;
    return run.json();
  }

  TempDir dir_;
};

}  // namespace tactus::testing
