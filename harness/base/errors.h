#pragma once

#include <stdexcept>

namespace tactus {

// Something the user gave is wrong: exit status 2, HTTP 400. The message names the file, place and cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The user asked the work to stop. What was finished is kept.
class Interrupted : public std::runtime_error {
 public:
  Interrupted() : std::runtime_error("interrupted") {}
};

}  // namespace tactus
