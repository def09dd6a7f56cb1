#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "harness/device/console.h"
#include "harness/device/device_info.h"
#include "harness/device/held_models.h"
#include "harness/device/reports.h"
#include "harness/device/stream_kind.h"
#include "harness/model/model_file.h"

namespace tactus {

class ClockProbe;
class Collector;
class Dialect;

// Whether a `set` may be sent that makes the device write its flash.
enum class FlashWrites { kForbidden, kAllowed };

// The one door to a device, whatever its firmware; info().capabilities says what it can do. It writes flash only in
// Save, UseModel and Command, and where Apply is told that it may. Failures throw DeviceError.
class DeviceClient {
 public:
  // Stops any stream and learns the device. Its id is the serial number that it reports, if any; its port is empty.
  explicit DeviceClient(Link& link, std::chrono::milliseconds patience = Console::kDefaultPatience);
  // For a device that is already known, and holds its defaults. Sends nothing.
  DeviceClient(Link& link, DeviceInfo info, std::chrono::milliseconds patience = Console::kDefaultPatience);

  const DeviceInfo& info() const { return info_; }
  void SetIdentity(std::string id, std::string port);
  // Reads the settings table afresh, and takes what the device holds now as what was found.
  void LearnSettings() { LearnSettings(ReadStatus()); }

  DeviceStatus ReadStatus() { return AskStatus(console_); }
  // Every setting, the lights' too. A value may be "nan".
  Configuration ReadSettings();
  // Makes the device hold these values (see WithDefaults), and reads each one back. Throws SettingMismatch for one
  // that was clamped or refused, or would be unsafe in flash, and InputError for one that needs a forbidden write.
  void Apply(const Configuration& wanted, FlashWrites flash_writes = FlashWrites::kForbidden);
  // The next Apply sends these even if they seem to be in place.
  void Doubt(const std::set<std::string>& names);

  // The host time by which the writes that Apply set off are over.
  double flash_settled_at_s() const { return flash_settled_at_s_; }
  void AwaitFlash();
  // Why it would harm the device to have these values in its flash, if it would.
  std::optional<std::string> WhyMustNotSave(const Configuration& values) const;
  // Saves what is in RAM, and returns what is then in flash.
  Configuration Save();
  // As the next boot will have them; nothing when the device cannot show its flash.
  std::optional<Configuration> ReadSaved();

  // These four are for a device that loads models.
  HeldModels ReadModels();
  // False when it does not hold that one.
  bool UseHeldModel(const std::string& id);
  // Uploads it first, unless the device holds it. That writes flash, but not what the next boot will use.
  void UseModel(const ModelFile& model);
  ModelFile ReadModel(const std::string& id);

  // Does nothing on a device that has no reset.
  void ResetTracker();
  // Nothing hands the gain back to the device. Returns false when it cannot lock its gain.
  bool LockGain(std::optional<int> gain);
  // The gain now, where the device can lock it but cannot report the lock.
  std::optional<int> ReadGain();
  // Hands the gain back so that the device goes on from this value, even if it takes a step whenever it is unlocked.
  void ReleaseGainFrom(int gain);

  // The stream's lines then come from the link. Any other call drops the stream lines that it meets.
  void StartStream(StreamKind kind);
  void StopStream();
  std::unique_ptr<Collector> MakeCollector(StreamKind kind) const;
  std::unique_ptr<ClockProbe> MakeClockProbe(StreamKind kind) const;

  // Sends any line, once, and returns the reply without stream lines or other strays.
  std::vector<std::string> Command(const std::string& line);

 private:
  void LearnSettings(const DeviceStatus& status);
  bool SetWritesFlash(const std::string& name) const;
  void CheckFlashWrites(const Configuration& values, FlashWrites flash_writes) const;
  std::vector<std::string> SendValues(const Configuration& values, FlashWrites flash_writes);

  Console console_;
  DeviceInfo info_;
  const Dialect* dialect_ = nullptr;
  Configuration believed_;  // saves sending values that are in place; never trusted without reading back
  double flash_settled_at_s_ = 0;
};

}  // namespace tactus
