#include "harness/service/device_watch.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <future>
#include <map>
#include <utility>

#include "harness/base/at_once.h"
#include "harness/base/errors.h"
#include "harness/base/host_clock.h"
#include "harness/base/json.h"
#include "harness/device/collector.h"
#include "harness/device/connection.h"
#include "harness/device/device_error.h"
#include "harness/device/journal.h"
#include "harness/device/stream_listener.h"
#include "harness/fleet/promoted_set.h"
#include "harness/store/stored_rig_memory.h"

namespace tactus {
namespace {

constexpr double kPortLookPeriodS = 0.5;
constexpr double kHealthPeriodS = 10;
// A board that `auto` no longer finds may have been taken away for good.
constexpr double kMissedForS = 3600;
constexpr const char* kUnplugged = "it is not plugged in";

FleetMember MemberThatFailed(const std::string& port, const std::string& error) {
  FleetMember member{{}, nullptr, error};
  member.info.port = port;
  if (std::error_code ignored; !std::filesystem::exists(port, ignored)) member.error = port + ": " + kUnplugged;
  return member;
}

// Null, with `error`, when it does not answer.
std::shared_ptr<Connection> ConnectIfFree(const PortInfo& port, const std::stop_token& stop, std::string& error) {
  try {
    return std::make_shared<Connection>(port, stop, Connection::kDefaultPatienceSeconds,
                                        Connection::Manner::kOnlyIfFree);
  } catch (const std::runtime_error& failure) {
    error = failure.what();
    return nullptr;
  }
}

FleetMember MemberOn(Database& database, const std::shared_ptr<Connection>& connection) {
  try {
    StoredRigMemory memory(database);
    RestoreFromJournal(memory, connection->client());
    return {connection->info(), {connection, &connection->client()}, ""};
  } catch (const DeviceError& error) {
    return MemberThatFailed(connection->port().path, fmt::format("{}: {}", connection->port().path, error.what()));
  }
}

// Its uptime is no news.
Json NewsOf(MemberStatus status) {
  status.uptime_ms.reset();
  return FleetReport{std::nullopt, {std::move(status)}};
}

}  // namespace

std::vector<PortInfo> PortsToWatch(const std::vector<std::string>& names) {
  try {
    return ResolvePorts(names);
  } catch (const InputError&) {
    return {};
  }
}

Fleet OpenWatchedFleet(Database& database, const std::vector<PortInfo>& ports, const std::stop_token& stop) {
  std::vector<std::shared_ptr<Connection>> connections(ports.size());
  std::vector<std::string> errors(ports.size());
  AllAtOnce(ports.size(), [&](size_t i) { connections[i] = ConnectIfFree(ports[i], stop, errors[i]); });
  Fleet fleet;
  for (size_t i = 0; i < ports.size(); ++i) {
    fleet.push_back(connections[i] ? MemberOn(database, connections[i]) : MemberThatFailed(ports[i].path, errors[i]));
  }
  return fleet;
}

DeviceWatch::DeviceWatch(std::vector<std::string> ports, Observer observer)
    : ports_(std::move(ports)), observer_(std::move(observer)) {}

void DeviceWatch::Run(const std::filesystem::path& database, const std::stop_token& leave) {
  Database connection(database, Database::Access::kWrite);
  const std::optional<PromotedSet> latest = FindPromotedSet(connection, std::nullopt);
  {
    const std::lock_guard lock(mutex_);
    promotion_ = latest ? std::optional(latest->id) : std::nullopt;
    unasked_.clear();
    for (const PortInfo& port : PortsToWatch(ports_)) unasked_.insert(port.path);
    is_running_ = true;
  }
  std::map<std::string, std::future<void>> followers;
  do {
    std::erase_if(followers, [](const auto& follower) {
      return follower.second.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
    });
    const std::vector<PortInfo> present = PortsToWatch(ports_);
    NoteAbsences(present);
    for (const PortInfo& port : present) {
      if (followers.contains(port.path)) continue;
      followers[port.path] =
          std::async(std::launch::async, [this, database, port, leave] { Follow(database, port, leave); });
    }
  } while (SleepSeconds(kPortLookPeriodS, leave));
  followers.clear();
  const std::lock_guard lock(mutex_);
  is_running_ = false;
  changed_.notify_all();
}

void DeviceWatch::Follow(const std::filesystem::path& database, const PortInfo& port, const std::stop_token& leave) {
  std::string error;
  if (const std::shared_ptr<Connection> connection = ConnectIfFree(port, leave, error)) {
    try {
      Database store(database, Database::Access::kWrite);
      const FleetMember member = MemberOn(store, connection);
      MemberStatus status = FleetStatus(store, {member}).devices.front();
      Note(status);
      while (status.error.empty() && !leave.stop_requested()) {
        Listen(*connection, leave);
        const DeviceStatus said = connection->client().ReadStatus();
        // A restart has lost whatever was unsaved, so it is asked anew.
        if (said.uptime_ms < status.uptime_ms) return;
        status.uptime_ms = said.uptime_ms;
        status.overruns = said.overruns;
        Note(status);
      }
      return;
    } catch (const std::exception& failure) {
      error = fmt::format("{}: {}", port.path, failure.what());
    }
  }
  if (leave.stop_requested()) return;
  const FleetMember failed = MemberThatFailed(port.path, error);
  Note({failed.info, failed.error});
}

// A new listener for each spell, so that a watch of any length takes the same memory.
void DeviceWatch::Listen(Connection& connection, const std::stop_token& leave) const {
  StreamListener listener(connection.link(), connection.client(), connection.info().id, StreamKind::kEvents,
                          observer_.on_sample);
  for (const double end_s = HostSeconds() + kHealthPeriodS; HostSeconds() < end_s && !leave.stop_requested();) {
    listener.Step();
  }
}

void DeviceWatch::Ask(Database& database) {
  const std::vector<PortInfo> present = PortsToWatch(ports_);
  NoteAbsences(present);
  const FleetReport report = FleetStatus(database, OpenWatchedFleet(database, present, {}));
  for (const MemberStatus& status : report.devices) Note(status);
}

bool DeviceWatch::IsCurrent(std::optional<int64_t> latest_promotion) {
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, std::chrono::seconds(3), [this] { return !is_running_ || unasked_.empty(); });
  return is_running_ && promotion_ == latest_promotion;
}

std::vector<MemberStatus> DeviceWatch::Devices() const {
  const std::lock_guard lock(mutex_);
  std::vector<MemberStatus> devices;
  devices.reserve(entries_.size());
  for (const Entry& entry : entries_) devices.push_back(entry.status);
  return devices;
}

void DeviceWatch::Note(const MemberStatus& status) {
  const DeviceInfo& device = status.device;
  std::unique_lock lock(mutex_);
  unasked_.erase(device.port);
  changed_.notify_all();
  const auto is_on_port = [&](const Entry& entry) { return entry.status.device.port == device.port; };
  const auto is_same = [&](const Entry& entry) { return !device.id.empty() && entry.status.device.id == device.id; };
  auto place = std::ranges::find_if(entries_, is_same);
  if (place == entries_.end()) place = std::ranges::find_if(entries_, is_on_port);
  if (place == entries_.end()) place = entries_.emplace(place);
  const Json before = NewsOf(place->status);
  // A port that fails names no device, so the one that was there keeps its name.
  const bool keeps_name = device.id.empty() && is_on_port(*place);
  *place = {keeps_name ? MemberStatus{place->status.device, status.error} : status, HostSeconds()};
  const bool is_news = NewsOf(place->status) != before;
  // It has come back on another port, which was listed by itself or had another device.
  const size_t displaced = device.id.empty() ? 0 : std::erase_if(entries_, [&](const Entry& entry) {
    return is_on_port(entry) && !is_same(entry);
  });
  lock.unlock();
  if (is_news || displaced > 0) observer_.on_change();
}

void DeviceWatch::NoteAbsences(const std::vector<PortInfo>& present) {
  const auto is_absent = [&](const Entry& entry) {
    return std::ranges::count(present, entry.status.device.port, &PortInfo::path) == 0;
  };
  std::unique_lock lock(mutex_);
  bool is_news =
      std::erase_if(entries_, [&](const Entry& entry) {
        return is_absent(entry) && (entry.status.device.id.empty() || HostSeconds() - entry.noted_at_s > kMissedForS);
      }) > 0;
  for (Entry& entry : entries_) {
    const std::string error = entry.status.device.port + ": " + kUnplugged;
    if (!is_absent(entry) || entry.status.error == error) continue;
    entry = {{entry.status.device, error}, HostSeconds()};
    is_news = true;
  }
  lock.unlock();
  if (is_news) observer_.on_change();
}

}  // namespace tactus
