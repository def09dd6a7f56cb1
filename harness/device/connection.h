#pragma once

#include <exception>
#include <memory>
#include <span>
#include <stop_token>
#include <vector>

#include "harness/device/device_client.h"
#include "harness/device/link/ports.h"
#include "harness/device/link/serial_link.h"

namespace tactus {

// An open port with an identified device on it.
class Connection {
 public:
  // Long enough for ModemManager's probe and a 6 s boot.
  static constexpr double kDefaultPatienceSeconds = 10;

  // What to do about a daemon that is watching the port. One that only means to watch it too does not ask for it.
  enum class Manner { kBorrow, kOnlyIfFree };

  // Keeps trying while the port is busy or the device boots. Throws DeviceError, InputError or Interrupted; the
  // message names the port.
  explicit Connection(const PortInfo& port, const std::stop_token& stop = {},
                      double patience_s = kDefaultPatienceSeconds, Manner manner = Manner::kBorrow);

  const PortInfo& port() const { return port_; }
  // Its id is the USB serial string, or else the serial number that the device reports, or else the port's path.
  const DeviceInfo& info() const { return client_->info(); }
  SerialLink& link() { return *link_; }
  DeviceClient& client() { return *client_; }

 private:
  PortInfo port_;
  std::unique_ptr<SerialLink> link_;
  std::unique_ptr<DeviceClient> client_;
};

struct ConnectionAttempt {
  PortInfo port;
  std::unique_ptr<Connection> connection;  // null on failure
  std::string error;
  std::exception_ptr failure;
};

// All at once. Throws only Interrupted.
std::vector<ConnectionAttempt> TryToConnect(std::span<const PortInfo> ports, const std::stop_token& stop);

// Throws the first failure, and InputError when two devices have one id.
std::vector<std::unique_ptr<Connection>> ConnectAll(std::span<const PortInfo> ports, const std::stop_token& stop);

}  // namespace tactus
