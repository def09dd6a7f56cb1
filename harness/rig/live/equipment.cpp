#include "harness/rig/live/equipment.h"

#include <fmt/core.h>

#include <cstdlib>

#include "harness/base/at_once.h"
#include "harness/base/errors.h"
#include "harness/base/host_clock.h"
#include "harness/base/log.h"
#include "harness/base/text.h"
#include "harness/device/device_error.h"
#include "harness/rig/live/speaker/speaker_lock.h"
#include "harness/sound/alsa_pcm.h"

namespace tactus {
namespace {

// When nothing can be measured anyway, waiting longer costs nothing.
constexpr int kPatienceFactorForAnOutage = 6;
constexpr int kMostLinkFailuresInARow = 3;

void RequireGainLock(const RigOptions& options, const DeviceInfo& device) {
  if (options.gain && !device.capabilities.locks_gain) {
    throw InputError(fmt::format("--gain: the firmware on {} ({}) cannot hold its gain", device.port, device.build));
  }
}

}  // namespace

double ReconnectPatienceSeconds() {
  const char* text = std::getenv("TACTUS_RECONNECT_S");
  const double seconds = text != nullptr ? ParseNumber(text).value_or(-1) : 20;
  if (seconds < 0 || seconds > 3600) {
    throw InputError(fmt::format("TACTUS_RECONNECT_S is '{}'; it must be from 0 to 3600", text));
  }
  return seconds;
}

Equipment::Equipment(const RigOptions& options, RigMemory& memory, std::vector<std::unique_ptr<Connection>> connections)
    : options_(options), memory_(memory), patience_s_(ReconnectPatienceSeconds()), standings_(connections.size()) {
  for (std::unique_ptr<Connection>& connection : connections) {
    RequireGainLock(options, connection->info());
    ports_.push_back(connection->port());
    try {
      RestoreFromJournal(memory, connection->client());
      devices_.emplace_back(std::move(connection), options, memory);
    } catch (const DeviceError& error) {
      throw DeviceError(fmt::format("{}: {}", ports_.back().path, error.what()));
    }
  }
}

Equipment::~Equipment() {
  if (!journalled_) return;
  try {
    std::vector<char> restored(devices_.size());
    AllAtOnce(devices_.size(), [&](size_t index) { restored[index] = devices_[index].Restore(ports_) ? 1 : 0; });
    for (size_t index = 0; index < devices_.size(); ++index) {
      const std::string& id = devices_[index].info().id;
      if (restored[index] != 0) {
        ClearJournal(memory_, id);
      } else {
        LogWarning(fmt::format("{} cannot be reached; its settings will be restored when it is next connected", id));
      }
    }
  } catch (const std::exception& error) {
    LogWarning(fmt::format("while restoring the devices: {}", error.what()));
  }
}

void Equipment::OpenSpeaker() {
  speaker_ = std::make_unique<Speaker>(options_.audio_device, options_.volume);
  ++speaker_openings_;
}

int Equipment::ReadySpeaker(const std::stop_token& stop) {
  if (!speaker_lock_.is_open()) speaker_lock_ = LockSpeakers();
  if (speaker_openings_ == 0) OpenSpeaker();
  if (speaker_ && speaker_->Failure().empty()) return speaker_->sample_rate_hz();

  const std::string failure = speaker_ ? speaker_->Failure() : "the audio device has gone";
  if (quiet_since_s_ == 0) throw SoundError(failure);  // it never worked
  const double patience_s = patience_s_ * kPatienceFactorForAnOutage;
  LogWarning(fmt::format("{}; waiting up to {} for it", failure, FormatDuration(patience_s)));
  speaker_.reset();
  for (const double deadline_s = HostSeconds() + patience_s; !speaker_;) {
    if (!SleepSeconds(1, stop)) throw Interrupted();
    try {
      OpenSpeaker();
    } catch (const SoundError& error) {
      if (HostSeconds() > deadline_s)
        throw SoundError(fmt::format("the sound card did not come back: {}", error.what()));
    }
  }
  return speaker_->sample_rate_hz();
}

std::vector<LiveTake> Equipment::PlayLive(const LivePlay& live_play, const std::stop_token& stop) {
  if (!std::exchange(journalled_, true)) {
    for (const LiveDevice& device : devices_) WriteJournal(memory_, device.info().id, device.original());
  }
  for (const LiveTrial& trial : live_play.trials) {
    LiveDevice& device = devices_[trial.device];
    if (trial.settings && device.ExpectChanges(*trial.settings))
      WriteJournal(memory_, device.info().id, device.original());
  }
  std::vector<LiveTake> takes = tactus::PlayLive(live_play, speaker_.get(), devices_, quiet_since_s_, stop);
  if (live_play.audio && speaker_->Failure().empty()) quiet_since_s_ = HostSeconds();
  for (size_t trial = 0; trial < takes.size(); ++trial) {
    const size_t device = live_play.trials[trial].device;
    int& failures = standings_[device].link_failures_in_a_row;
    failures = takes[trial].link_failed ? failures + 1 : 0;
    if (takes[trial].link_failed)
      LogWarning(fmt::format("{}: {}", devices_[device].info().id, takes[trial].fault.message));
  }
  return takes;
}

void Equipment::RecoverDevices(const std::stop_token& stop) {
  if (DevicesInUse(false).empty()) return;
  for (const size_t device : DevicesInUse(false)) {
    if (standings_[device].link_failures_in_a_row < kMostLinkFailuresInARow) continue;
    GiveUpOn(device, fmt::format("its link failed in {} plays in a row", kMostLinkFailuresInARow));
  }
  DisconnectUnresponsive();  // a hub that failed took the idle devices too
  ReconnectAbsent(stop);
  const auto is_outage = [&] { return DevicesInUse(true).empty() && !DevicesInUse(false).empty(); };
  if (is_outage() && !stop.stop_requested()) {
    LogWarning("no device answers; waiting up to " + FormatDuration(patience_s_ * (kPatienceFactorForAnOutage - 1)));
    for (int round = 1; round < kPatienceFactorForAnOutage && is_outage(); ++round) ReconnectAbsent(stop);
    if (!is_outage()) ReconnectAbsent(stop);  // the others may be just behind
  }
  if (stop.stop_requested()) return;
  if (DevicesInUse(true).empty())
    throw DeviceError("every device has gone. Check the USB hub, its power and the cables.");
  for (const size_t device : DevicesInUse(false)) {
    GiveUpOn(device, "it did not come back within " + FormatDuration(patience_s_));
  }
}

void Equipment::GiveUpOn(size_t device, const std::string& reason) {
  standings_[device].loss = reason;
  LogWarning(fmt::format("giving up on {}: {}", devices_[device].info().id, reason));
}

std::vector<size_t> Equipment::DevicesInUse(bool connected) const {
  std::vector<size_t> chosen;
  for (size_t device = 0; device < devices_.size(); ++device) {
    if (loss(device).empty() && devices_[device].is_connected() == connected) chosen.push_back(device);
  }
  return chosen;
}

void Equipment::ReconnectAbsent(const std::stop_token& stop) {
  const std::vector<size_t> absent = DevicesInUse(false);
  AllAtOnce(absent.size(), [&](size_t index) { devices_[absent[index]].Reconnect(ports_, patience_s_, stop); });
}

void Equipment::DisconnectUnresponsive() {
  const std::vector<size_t> present = DevicesInUse(true);
  AllAtOnce(present.size(), [&](size_t index) {
    LiveDevice& device = devices_[present[index]];
    try {
      device.connection().client().ReadStatus();
    } catch (const DeviceError&) {
      device.Disconnect();
    }
  });
}

}  // namespace tactus
