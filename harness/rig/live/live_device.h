#pragma once

#include <memory>
#include <optional>
#include <span>
#include <stop_token>

#include "harness/device/connection.h"
#include "harness/device/journal.h"
#include "harness/rig/rig.h"

namespace tactus {

// One device of a live rig, through any number of connections. Use it from one thread at a time.
class LiveDevice {
 public:
  // Reads the state that Restore goes back to.
  LiveDevice(std::unique_ptr<Connection> connection, const RigOptions& options, RigMemory& memory);

  const DeviceInfo& info() const { return info_; }
  const PortInfo& port() const { return port_; }
  const OriginalState& original() const { return original_; }
  bool is_connected() const { return connection_ != nullptr; }
  double connected_at_s() const { return connected_at_s_; }
  // Throws DeviceError when there is none.
  Connection& connection();

  // Adds to the original state what these values will change. Returns whether it must be journalled again first.
  bool ExpectChanges(const Configuration& wanted);
  // As DeviceClient::Apply, with what the run's options permit.
  void Apply(const Configuration& wanted);
  // Its owner's gain lock, if the run is to measure it as found.
  std::optional<int> kept_gain_lock() const { return as_found_ ? original_.gain_lock : std::nullopt; }

  void Disconnect() { connection_.reset(); }
  // Looks for the same device, with the same firmware, on whichever USB port it has now, or else among `ports`.
  bool Reconnect(std::span<const PortInfo> ports, double patience_s, const std::stop_token& stop);
  // False when the device cannot be reached.
  bool Restore(std::span<const PortInfo> ports);

 private:
  std::vector<PortInfo> PlacesToLook(std::span<const PortInfo> ports) const;
  bool TryPort(const PortInfo& port);

  std::unique_ptr<Connection> connection_;
  DeviceInfo info_;
  PortInfo port_;
  OriginalState original_;
  double connected_at_s_;
  bool as_found_;
  FlashWrites flash_writes_;
};

}  // namespace tactus
