#pragma once

#include <cstdint>
#include <string>

namespace tactus {

// A reason not to promote.
struct Refusal {
  enum class Reason : uint8_t {
    kUnfinished,
    kNoChange,
    kUnclear,
    kUnvalidated,
    kGuardRail,
    kSideEffect,
    kUnconfirmed,
    kSimulated,
    kStale,
    kNotAsShown,
  };
  enum class Override : uint8_t { kNone, kForce, kAllowSimulated };

  Reason reason = Reason::kUnfinished;
  std::string message;
  bool is_overridden = false;

  Override override_by() const {
    if (reason == Reason::kUnfinished || reason == Reason::kNoChange || reason == Reason::kNotAsShown)
      return Override::kNone;
    return reason == Reason::kSimulated ? Override::kAllowSimulated : Override::kForce;
  }
};

}  // namespace tactus
