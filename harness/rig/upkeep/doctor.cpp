#include "harness/rig/upkeep/doctor.h"

#include <fmt/core.h>
#include <sys/timex.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <fstream>
#include <numeric>

#include "harness/base/averages.h"
#include "harness/base/errors.h"
#include "harness/base/text.h"
#include "harness/device/link/processes.h"
#include "harness/rig/check_options.h"
#include "harness/rig/live/calibration/calibrate.h"
#include "harness/rig/live/speaker/speaker_lock.h"
#include "harness/rig/virtual/virtual_fleet.h"
#include "harness/sound/alsa_pcm.h"

namespace tactus {
namespace {

bool HasModemManagerRule(const std::filesystem::path& root) {
  std::error_code ignored;
  for (const char* base : {"etc", "lib", "usr/lib", "usr/local/lib"}) {
    for (const auto& file : std::filesystem::directory_iterator(root / base / "udev/rules.d", ignored)) {
      std::string rules;
      std::getline(std::ifstream(file.path()), rules, '\0');
      if (rules.find("\"2886\"") != std::string::npos && rules.find("ID_MM_DEVICE_IGNORE") != std::string::npos)
        return true;
    }
  }
  return false;
}

class RigExaminer {
 public:
  RigExaminer(const RigOptions& options, RigMemory& memory, std::stop_token stop)
      : options_(options), memory_(memory), stop_(std::move(stop)) {}

  std::vector<DoctorFinding> Run() {
    CheckModemManager();
    CheckCalendar();
    std::vector<std::unique_ptr<Connection>> connections = CheckDevices(CheckPermissions(FindPorts()));
    if (CheckSpeaker() && !connections.empty()) {
      CheckHearing(std::move(connections));
    } else {
      for (const char* check : {"microphone", "clock"}) Note(check, kSkipped, "needs a speaker and a device");
    }
    return findings_;
  }

 private:
  using enum DoctorFinding::Status;

  void Note(std::string check, DoctorFinding::Status status, std::string detail, std::string remedy = "") {
    findings_.push_back({std::move(check), status, std::move(detail), std::move(remedy)});
  }

  void CheckModemManager() {
    if (!IsProgramRunning("ModemManager", SystemRoot()))
      return Note("modem-manager", kOk, "ModemManager is not running");
    if (HasModemManagerRule(SystemRoot())) return Note("modem-manager", kOk, "a udev rule keeps ModemManager away");
    Note("modem-manager", kWarning, "ModemManager will hold each new port for seconds and send it AT commands",
         "sudo cp deploy/70-tactus.rules /etc/udev/rules.d/ && sudo udevadm control --reload, then replug the devices");
  }

  void CheckCalendar() {
    timex query{};
    if (::ntp_adjtime(&query) != TIME_ERROR) return Note("calendar", kOk, "the system clock is synchronised");
    Note("calendar", kWarning,
         "the system clock is not synchronised, so dates and the age of calibrations may be wrong",
         "sudo timedatectl set-ntp true");
  }

  std::vector<PortInfo> FindPorts() {
    try {
      return ResolvePorts(options_.ports);
    } catch (const InputError& error) {
      Note("ports", kProblem, error.what(),
           "lsusb should list the board as 2886:8045; charging cables have no data wires");
      return {};
    }
  }

  std::vector<PortInfo> CheckPermissions(const std::vector<PortInfo>& ports) {
    std::vector<PortInfo> usable;
    for (const PortInfo& port : ports) {
      if (::access(port.path.c_str(), R_OK | W_OK) == 0) {
        usable.push_back(port);
      } else if (errno == EACCES) {
        Note("permissions", kProblem, port.path + " is not open to this user",
             "sudo usermod -aG dialout $USER, then log in again");
      } else {
        Note("ports", kProblem, port.path + " does not exist", "plug the device in, or use --ports auto");
      }
    }
    if (!usable.empty()) Note("permissions", kOk, Count(usable.size(), "port") + " can be opened");
    return usable;
  }

  std::vector<std::unique_ptr<Connection>> CheckDevices(const std::vector<PortInfo>& ports) {
    std::vector<std::unique_ptr<Connection>> connections;
    for (ConnectionAttempt& attempt : TryToConnect(ports, stop_)) {
      if (!attempt.connection) {
        Note("device", kProblem, attempt.error,
             "stop any program that has the port; else replug the device, or flash it");
        continue;
      }
      const DeviceInfo& info = attempt.connection->info();
      const auto has_known_default = [](const SettingInfo& s) { return !s.affects_hearing || s.default_is_known; };
      const bool is_known = std::ranges::all_of(info.settings, has_known_default);
      Note("device", kOk,
           fmt::format("{} on {}: {} {}{}", info.id, info.port, info.dialect, info.build,
                       is_known ? "" : "; its defaults are not known, so it is measured as found"));
      connections.push_back(std::move(attempt.connection));
    }
    return connections;
  }

  bool CheckSpeaker() {
    try {
      const FileDescriptor lock = LockSpeakers();
      Speaker speaker(options_.audio_device, options_.volume);
      const int rate_hz = speaker.sample_rate_hz();
      const Playback playback =
          speaker.Play(std::make_shared<SoundStream>(Audio{rate_hz, std::vector<float>(rate_hz / 2)}), stop_);
      if (stop_.stop_requested()) throw Interrupted();
      if (!playback.fault.empty()) throw SoundError(playback.fault);
      Note("audio", kOk,
           fmt::format("'{}' plays at {} Hz, and its position is steady to {:.1f} ms", options_.audio_device, rate_hz,
                       playback.clock.uncertainty_s * 1000));
      return true;
    } catch (const SoundError& error) {
      const std::vector<std::string> names = ListPlaybackDevices();
      Note("audio", kProblem, error.what(),
           "plug the speakers in, join the group audio, and name them with --audio-device; ALSA offers " +
               (names.empty() ? "none" : Join(names, ", ")));
      return false;
    }
  }

  void CheckHearing(std::vector<std::unique_ptr<Connection>> connections) {
    std::vector<size_t> everyone(connections.size());
    std::iota(everyone.begin(), everyone.end(), 0);
    Equipment equipment(options_, memory_, std::move(connections));
    const std::vector<CalibrationOutcome> outcomes = Calibrate(equipment, memory_, everyone, stop_);
    std::vector<double> levels_dbfs;
    for (const CalibrationOutcome& outcome : outcomes) {
      if (outcome.calibration) levels_dbfs.push_back(outcome.calibration->click_dbfs);
    }
    for (const CalibrationOutcome& outcome : outcomes) {
      const std::string& id = equipment.devices()[outcome.device].info().id;
      if (!outcome.calibration) {
        Note("microphone", kProblem, id + ": " + outcome.problem,
             outcome.deaf ? DeafnessRemedy(options_) : "try another cable or a powered hub, and a less busy machine");
        continue;
      }
      CheckMicrophone(id, *outcome.calibration, MedianOf(levels_dbfs));
      CheckClock(id, *outcome.calibration);
    }
  }

  void CheckMicrophone(const std::string& id, const Calibration& calibration, double usual_dbfs) {
    constexpr double kLeastMarginDb = 15;
    constexpr double kMostBelowOthersDb = 10;
    const double margin_db = calibration.click_dbfs - calibration.noise_dbfs;
    const std::string detail = fmt::format(
        "{} hears clicks at {:.0f} dBFS, {}{:.0f} dB above the noise, after {:.0f} ms", id, calibration.click_dbfs,
        calibration.noise_is_upper_bound ? "at least " : "", margin_db, calibration.delay_ms);
    if (calibration.click_dbfs < usual_dbfs - kMostBelowOthersDb) {
      Note("microphone", kWarning, detail, "it hears much less than the others: uncover it, or place it as they are");
    } else if (margin_db < kLeastMarginDb) {
      Note("microphone", kWarning, detail,
           calibration.noise_is_upper_bound
               ? "it reports so little that its level is coarse: raise the volume, or move it closer"
               : "raise the volume, move it closer, or quieten the room");
    } else {
      Note("microphone", kOk, detail);
    }
  }

  void CheckClock(const std::string& id, const Calibration& calibration) {
    constexpr double kWorstUncertaintyMs = 10;
    const double link_ms = std::sqrt(
        std::max(std::pow(calibration.clock_uncertainty_ms, 2) - std::pow(calibration.line_uncertainty_ms, 2), 0.0));
    // A few seconds show only a gross drift: each millisecond of uncertainty hides about 1000 ppm.
    const bool drifts = std::abs(calibration.clock_drift_ppm) > 1000 * (1 + link_ms);
    std::string detail = fmt::format("{} is timed to within {:.1f} ms", id, calibration.clock_uncertainty_ms);
    if (calibration.line_uncertainty_ms > 0) {
      detail += fmt::format(" at best: its clock to {:.1f} ms, but its beats only to a pass of its loop", link_ms);
    }
    if (calibration.device_wait_ms > 0) {
      detail += fmt::format(". All its times may be off by {:.0f} ms more, since it does not say when it heard a sound",
                            calibration.delay_uncertainty_ms);
    }
    if (link_ms > kWorstUncertaintyMs) {
      Note("clock", kWarning, detail, "plug it in without a hub, and stop other heavy work on this machine");
    } else if (drifts) {
      Note("clock", kWarning, fmt::format("{}, but drifts by {:.0f} ppm", detail, calibration.clock_drift_ppm),
           "beat times allow for this, but its tempo readings will be off; replace the board if it worsens");
    } else {
      Note("clock", kOk, detail);
    }
  }

  const RigOptions& options_;
  RigMemory& memory_;
  std::stop_token stop_;
  std::vector<DoctorFinding> findings_;
};

}  // namespace

std::vector<DoctorFinding> ExamineRig(const RigOptions& options, RigMemory& memory, const std::stop_token& stop) {
  CheckRigOptions(options);
  if (!IsVirtual(options)) return RigExaminer(options, memory, stop).Run();
  const size_t count = VirtualFleet(options).devices().size();
  return {{"device", DoctorFinding::Status::kOk, Count(count, "simulated device") + " booted and answered"},
          {"audio", DoctorFinding::Status::kSkipped, "simulated devices need no speaker, port or calibration"}};
}

}  // namespace tactus
