#include "harness/rig/live/live_device.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "harness/base/host_clock.h"
#include "harness/base/log.h"
#include "harness/device/device_error.h"

namespace tactus {

LiveDevice::LiveDevice(std::unique_ptr<Connection> connection, const RigOptions& options, RigMemory& memory)
    : connection_(std::move(connection)),
      info_(connection_->info()),
      port_(connection_->port()),
      original_(ReadOriginalState(memory, connection_->client())),
      connected_at_s_(HostSeconds()),
      as_found_(options.as_found),
      flash_writes_(options.allow_flash_writes ? FlashWrites::kAllowed : FlashWrites::kForbidden) {}

Connection& LiveDevice::connection() {
  if (!connection_) throw DeviceError("the device is not connected");
  return *connection_;
}

bool LiveDevice::ExpectChanges(const Configuration& wanted) {
  const size_t before = original_.changed.size();
  for (const auto& [name, value] : wanted) {
    if (original_.settings.at(name) != value) original_.changed.insert(name);
  }
  return original_.changed.size() > before;
}

void LiveDevice::Apply(const Configuration& wanted) { connection().client().Apply(wanted, flash_writes_); }

bool LiveDevice::Reconnect(std::span<const PortInfo> ports, double patience_s, const std::stop_token& stop) {
  constexpr double kLookPeriodSeconds = 0.5;
  Disconnect();
  const double deadline_s = HostSeconds() + patience_s;
  while (!stop.stop_requested()) {
    if (std::ranges::any_of(PlacesToLook(ports), [this](const PortInfo& port) { return TryPort(port); })) return true;
    if (HostSeconds() >= deadline_s) break;
    SleepSeconds(kLookPeriodSeconds, stop);
  }
  return false;
}

std::vector<PortInfo> LiveDevice::PlacesToLook(std::span<const PortInfo> ports) const {
  const bool on_usb = !port_.usb_serial.empty();
  std::vector<PortInfo> places = on_usb ? DiscoverPorts() : std::vector(ports.begin(), ports.end());
  std::erase_if(places, [this](const PortInfo& port) { return port.usb_serial != port_.usb_serial; });
  std::ranges::stable_partition(places, [this](const PortInfo& port) { return port.path == port_.path; });
  return places;
}

bool LiveDevice::TryPort(const PortInfo& port) {
  try {
    auto candidate = std::make_unique<Connection>(port, std::stop_token(), 0);
    if (candidate->info().id != info_.id || candidate->info().build != info_.build) return false;
    connection_ = std::move(candidate);
  } catch (const std::runtime_error&) {
    return false;  // missing, busy, forbidden until udev has run, or still booting
  }
  port_ = port;
  connected_at_s_ = HostSeconds();
  LogInfo(fmt::format("{} is back, on {}", info_.id, port.path));
  return true;
}

bool LiveDevice::Restore(std::span<const PortInfo> ports) {
  for (int attempt = 0; attempt < 2; ++attempt) {
    if (!connection_ && !Reconnect(ports, 0, {})) return false;
    try {
      RestoreOriginalState(connection_->client(), original_);
      if (const auto note = LostGainLockNote(connection_->info(), original_)) LogInfo(*note);
      if (const auto note = RoundedOriginalsNote(info_, original_.settings, original_.changed)) LogWarning(*note);
      return true;
    } catch (const DeviceError&) {
      Disconnect();
    }
  }
  return false;
}

}  // namespace tactus
