#pragma once

#include <sys/types.h>

#include <chrono>
#include <functional>
#include <string>
#include <vector>

#include "harness/base/json_fwd.h"
#include "tests/support/paths.h"

namespace tactus::testing {

struct Finished {
  int status = 0;  // 128 plus the number of a fatal signal
  std::string out;
  std::string err;

  Json json() const;
};

// A child process in a scratch folder of its own, killed at the end of the scope if it still runs.
class Process {
 public:
  // `environment` holds NAME=VALUE additions.
  explicit Process(const std::vector<std::string>& command, const std::vector<std::string>& environment = {});
  ~Process();

  pid_t pid() const { return pid_; }
  std::string out() const { return ReadText(scratch_ / "out"); }
  std::string err() const { return ReadText(scratch_ / "err"); }
  void Signal(int number) const;
  Finished Wait();

 private:
  TempDir scratch_;
  pid_t pid_ = 0;
};

// The command line that runs the built harness with these arguments.
std::vector<std::string> Harness(std::vector<std::string> arguments);
Finished RunHarness(std::vector<std::string> arguments, const std::vector<std::string>& environment = {});

// Polls until `condition` holds; false if it never did.
bool WaitUntil(const std::function<bool()>& condition, std::chrono::seconds patience = std::chrono::seconds(120));

}  // namespace tactus::testing
