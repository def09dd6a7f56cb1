#pragma once

#include <string>
#include <string_view>

namespace tactus {

enum class FaultKind {
  kNone,
  kLink,        // lost lines, silence, a restart or an unplugging
  kOverrun,     // the device dropped microphone samples
  kClock,       // its events cannot be placed on the track's clock
  kMicrophone,  // it delivers no samples
  kSettings,    // the device does not hold the values that it was given
  kPlayback,    // the speaker did not sound every sample evenly
  kReplay,      // its captured sound does not give the events that it reported
  kCrash,       // the emulated image or the outside program under test failed
};

// Why a take must not be scored. Code decides by the kind; the message is for people.
struct Fault {
  FaultKind kind = FaultKind::kNone;
  std::string message = {};

  explicit operator bool() const { return kind != FaultKind::kNone; }
  bool operator==(const Fault&) const = default;
};

// The name under which a kind is stored and shown in JSON; empty for kNone.
std::string_view FaultKindName(FaultKind kind);
// Throws InputError for any other name.
FaultKind ParseFaultKind(std::string_view name);

}  // namespace tactus
