#include "harness/service/rig_wait.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "harness/base/errors.h"
#include "harness/base/host_clock.h"
#include "harness/base/text.h"
#include "harness/device/connection.h"
#include "harness/rig/live/equipment.h"
#include "harness/rig/live/speaker/speaker_lock.h"
#include "harness/sound/alsa_pcm.h"

namespace tactus {
namespace {

constexpr double kRigLookPeriodSeconds = 1;
// A whole hub that powers up is slower than one board that is plugged in again.
constexpr int kPatienceFactorForABoot = 3;

// Empty when there is none.
std::string SpeakerTrouble(const RigNeeds& needs) {
  if (!needs.needs_speaker) return "";
  try {
    const FileDescriptor claim = LockSpeakers();
    const Speaker speaker(needs.options.audio_device, needs.options.volume);
    return "";
  } catch (const SoundError& error) {
    return error.what();
  }
}

struct RollCall {
  std::vector<std::string> ports;    // of the devices that answer and may take part
  std::vector<std::string> missing;  // each with its cause, where that is known
  bool has_others = false;           // ports that must be left alone
};

RollCall CallRoll(const RigNeeds& needs, const std::stop_token& stop) {
  RollCall roll;
  std::vector<std::string> awaited = needs.devices;
  std::vector<std::string> causes;
  try {
    for (const ConnectionAttempt& attempt : TryToConnect(ResolvePorts(needs.options.ports), stop)) {
      const bool is_expected =
          attempt.connection &&
          std::erase(awaited, attempt.connection->info().id) + std::erase(awaited, attempt.port.path) > 0;
      if (is_expected || (attempt.connection && needs.takes_others)) {
        roll.ports.push_back(attempt.port.path);
        continue;
      }
      roll.has_others = true;
      if (!attempt.connection) causes.push_back(attempt.error);
    }
  } catch (const InputError& error) {
    causes.emplace_back(error.what());
  }
  if (!awaited.empty()) roll.missing.push_back(Join(awaited, ", "));
  if (!awaited.empty() || needs.takes_others) roll.missing.insert(roll.missing.end(), causes.begin(), causes.end());
  return roll;
}

}  // namespace

std::vector<std::string> DevicesMeantBy(const RigOptions& options) {
  std::vector<std::string> devices = options.ports;
  if (std::erase(devices, "auto") == 0) return devices;
  for (const PortInfo& port : DiscoverPorts()) {
    if (!port.in_bootloader && !port.usb_serial.empty()) devices.push_back(port.usb_serial);
  }
  return devices;
}

bool IsRigUsable(const RigNeeds& needs, const std::stop_token& stop) {
  return SpeakerTrouble(needs).empty() && !CallRoll(needs, stop).ports.empty();
}

std::vector<std::string> AwaitRig(const RigNeeds& needs, const std::function<void(const std::string&)>& announce,
                                  const std::stop_token& stop) {
  const double patience_s = kPatienceFactorForABoot * ReconnectPatienceSeconds();
  double give_up_s = INFINITY;
  std::string announced;
  while (true) {
    std::string awaited;
    // The speaker first: while another run has it, that run's ports are better left alone.
    if (const std::string trouble = SpeakerTrouble(needs); !trouble.empty()) {
      awaited = "the speaker: " + trouble;
    } else if (RollCall roll = CallRoll(needs, stop); roll.ports.empty()) {
      awaited = "a device: " + Join(roll.missing, "; ");
      give_up_s = INFINITY;
    } else {
      give_up_s = std::min(give_up_s, HostSeconds() + patience_s);
      if (roll.missing.empty() || HostSeconds() >= give_up_s) {
        return roll.has_others ? std::move(roll.ports) : std::vector<std::string>();
      }
      awaited = fmt::format("missing devices, for up to {}: {}", FormatDuration(patience_s), Join(roll.missing, "; "));
    }
    if (std::exchange(announced, awaited) != awaited) announce(awaited);
    if (!SleepSeconds(kRigLookPeriodSeconds, stop)) throw Interrupted();
  }
}

}  // namespace tactus
