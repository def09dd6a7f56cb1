#include "harness/device/connection.h"

#include <fmt/core.h>

#include "harness/base/at_once.h"
#include "harness/base/errors.h"
#include "harness/base/host_clock.h"
#include "harness/device/link/port_loan.h"
#include "harness/device/link/serial_port.h"

namespace tactus {

Connection::Connection(const PortInfo& port, const std::stop_token& stop, double patience_s, Manner manner)
    : port_(port) {
  constexpr double kRetrySeconds = 0.25;
  constexpr double kLockedPortPatienceSeconds = 1;
  if (port.in_bootloader) throw DeviceError(fmt::format("{} is in its bootloader: reset it or flash it", port.path));
  const double start_s = HostSeconds();
  while (!client_) {
    try {
      if (manner == Manner::kBorrow) BorrowPort(port.path);
      link_ = std::make_unique<SerialLink>(port.path);
      client_ = std::make_unique<DeviceClient>(*link_);
    } catch (const DeviceError& error) {
      const auto* busy = dynamic_cast<const PortBusy*>(&error);
      const double limit_s = busy != nullptr && !busy->may_pass() ? kLockedPortPatienceSeconds : patience_s;
      if (HostSeconds() - start_s >= std::min(limit_s, patience_s)) {
        throw DeviceError(fmt::format("{}: {}", port.path, error.what()));
      }
      link_.reset();
      if (!SleepSeconds(kRetrySeconds, stop)) throw Interrupted();
    }
  }
  if (!client_->info().capabilities.needs_dtr_held) link_->HangUpOnClose();
  std::string id = port.usb_serial.empty() ? client_->info().id : port.usb_serial;
  if (id.empty()) id = std::filesystem::absolute(port.path).lexically_normal();
  client_->SetIdentity(std::move(id), port.path);
}

std::vector<ConnectionAttempt> TryToConnect(std::span<const PortInfo> ports, const std::stop_token& stop) {
  std::vector<ConnectionAttempt> attempts(ports.size());
  AllAtOnce(ports.size(), [&](size_t index) {
    ConnectionAttempt& attempt = attempts[index];
    attempt.port = ports[index];
    try {
      attempt.connection = std::make_unique<Connection>(attempt.port, stop);
    } catch (const std::runtime_error& error) {
      attempt.error = error.what();
      attempt.failure = std::current_exception();
    }
  });
  if (stop.stop_requested()) throw Interrupted();
  return attempts;
}

std::vector<std::unique_ptr<Connection>> ConnectAll(std::span<const PortInfo> ports, const std::stop_token& stop) {
  std::vector<std::unique_ptr<Connection>> connections;
  for (ConnectionAttempt& attempt : TryToConnect(ports, stop)) {
    if (attempt.failure) std::rethrow_exception(attempt.failure);
    const DeviceInfo& info = attempt.connection->info();
    for (const std::unique_ptr<Connection>& earlier : connections) {
      if (earlier->info().id != info.id) continue;
      throw InputError(fmt::format("{} and {} both have the serial number {}, so their results could not be told apart",
                                   earlier->info().port, info.port, info.id));
    }
    connections.push_back(std::move(attempt.connection));
  }
  return connections;
}

}  // namespace tactus
