#include "harness/device/device_client.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "firmware/audio/gain_control.h"
#include "harness/device/device_error.h"
#include "harness/device/dialect.h"

namespace tactus {

DeviceClient::DeviceClient(Link& link, std::chrono::milliseconds patience) : console_(link, patience) {
  link.Send("");  // ends whatever half line another program left
  link.Send("stream off");
  const DeviceStatus status = ReadStatus();
  info_.id = status.serial_number;
  info_.name = status.name;
  info_.dialect = status.dialect;
  info_.build = status.build;
  info_.commit = status.commit;
  info_.settings_version = status.settings_version;
  info_.simulated = status.simulated;
  dialect_ = &FindDialect(info_.dialect);
  LearnSettings(status);
}

DeviceClient::DeviceClient(Link& link, DeviceInfo info, std::chrono::milliseconds patience)
    : console_(link, patience),
      info_(std::move(info)),
      dialect_(&FindDialect(info_.dialect)),
      believed_(WithDefaults(info_.settings, {})) {}

void DeviceClient::SetIdentity(std::string id, std::string port) {
  info_.id = std::move(id);
  info_.port = std::move(port);
}

void DeviceClient::ResetTracker() {
  if (info_.capabilities.resets_tracker) console_.Expect("test reset", "OK reset");
}

bool DeviceClient::LockGain(std::optional<int> gain) {
  bool& locks_gain = info_.capabilities.locks_gain;
  if (!locks_gain) return false;
  const std::string reply = gain ? fmt::format("OK locked at {}", *gain) : "OK unlocked";
  // No build says whether it has the lock, and asking takes it, so the capability is a guess until now.
  console_.Ask(gain ? fmt::format("test lock hwgain {}", *gain) : "test unlock hwgain", [&](std::string_view line) {
    if (!info_.capabilities.reports_gain_lock && line.starts_with("Unknown command")) locks_gain = false;
    return !locks_gain || line.ends_with(reply);
  });
  return locks_gain;
}

std::optional<int> DeviceClient::ReadGain() {
  return info_.capabilities.locks_gain ? dialect_->ReadGain(console_, info_) : std::nullopt;
}

// The step depends only on the level of the last half minute, so the second try can allow for it.
void DeviceClient::ReleaseGainFrom(int gain) {
  constexpr int kTries = 3;
  int start = gain;
  for (int tries = 0; tries < kTries && LockGain(start) && LockGain(std::nullopt); ++tries) {
    const int step = ReadGain().value_or(gain) - gain;
    if (step == 0) return;
    start = std::clamp(start - step, 0, int{fw::kMaxMicGain});
  }
}

void DeviceClient::StartStream(StreamKind kind) { dialect_->StartStream(console_, info_, kind); }

void DeviceClient::StopStream() { dialect_->StopStream(console_, info_); }

std::unique_ptr<Collector> DeviceClient::MakeCollector(StreamKind kind) const {
  return dialect_->MakeCollector(info_, kind);
}

std::unique_ptr<ClockProbe> DeviceClient::MakeClockProbe(StreamKind kind) const {
  return dialect_->MakeClockProbe(info_, kind);
}

std::vector<std::string> DeviceClient::Command(const std::string& line) {
  Console::Replies replies = console_.Exchange(std::array{line});
  if (!replies.complete && replies.lines.empty()) throw DeviceError(fmt::format("no answer to '{}'", line));
  dialect_->TidyReply(line, replies.lines);
  return std::move(replies.lines);
}

}  // namespace tactus
