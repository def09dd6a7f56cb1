#pragma once

#include <optional>
#include <string>

#include "harness/device/capabilities.h"
#include "harness/device/commit.h"
#include "harness/device/setting_info.h"

namespace tactus {

struct DeviceInfo {
  std::string id;  // the serial number: it outlasts the port
  std::string port;
  std::string name;     // from the device config
  std::string dialect;  // to show and to store; nothing outside harness/device decides by it
  std::string build;
  std::optional<int> settings_version;
  bool simulated = false;  // by its own word, so a simulated device behind a real port counts too
  SettingsTable settings;
  Commit commit = {};

  // Known only while it is connected; one read from the database has only its dialect's capabilities.
  Capabilities capabilities = {};
  Configuration found = {};        // what it held on connecting
  std::string found_model = {};    // the id of the one that it was listening with, if it loads models
  std::string default_model = {};  // and of its firmware's own
  double clock_hz = 0;             // of the times in its stream
};

// The capabilities that every device of this dialect has, which are all that is known of a stored one.
Capabilities CapabilitiesOfDialect(const std::string& dialect);

}  // namespace tactus
