#pragma once

#include <condition_variable>
#include <filesystem>
#include <functional>
#include <mutex>
#include <optional>
#include <set>
#include <stop_token>
#include <string>
#include <vector>

#include "harness/device/link/ports.h"
#include "harness/device/raw_take.h"
#include "harness/fleet/fleet.h"

namespace tactus {

class Connection;

// As ResolvePorts, but none when that would fail.
std::vector<PortInfo> PortsToWatch(const std::vector<std::string>& names);

// As OpenFleet, but a port that is missing is a member with an error, and asks no other daemon for its ports.
Fleet OpenWatchedFleet(Database& database, const std::vector<PortInfo>& ports, const std::stop_token& stop);

// What is known of the daemon's real devices. Each port is followed by itself, so that a device can leave, hang or come
// back while the others go on. One that has gone stays listed, with the reason as its error.
class DeviceWatch {
 public:
  struct Observer {
    std::function<void(const LiveSample&)> on_sample;  // from any thread
    std::function<void()> on_change;
  };

  DeviceWatch(std::vector<std::string> ports, Observer observer);

  // Holds the ports, and streams from them, until `leave`.
  void Run(const std::filesystem::path& database, const std::stop_token& leave);
  // Asks every device once. The ports must be free.
  void Ask(Database& database);

  // Whether Run is going on, and has held the devices against the promotion that is now the latest. It gives those that
  // are still being asked a moment.
  bool IsCurrent(std::optional<int64_t> latest_promotion);
  std::vector<MemberStatus> Devices() const;

 private:
  void Follow(const std::filesystem::path& database, const PortInfo& port, const std::stop_token& leave);
  void Listen(Connection& connection, const std::stop_token& leave) const;
  void Note(const MemberStatus& status);
  void NoteAbsences(const std::vector<PortInfo>& present);

  struct Entry {
    MemberStatus status;
    double noted_at_s = 0;
  };

  const std::vector<std::string> ports_;
  const Observer observer_;
  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<Entry> entries_;
  bool is_running_ = false;
  std::optional<int64_t> promotion_;  // the latest when Run began
  std::set<std::string> unasked_;     // ports of which this run knows nothing yet
};

}  // namespace tactus
