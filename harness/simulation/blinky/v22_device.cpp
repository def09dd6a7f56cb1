#include "harness/simulation/blinky/v22_device.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "firmware/audio/gain_control.h"
#include "firmware/base/time.h"
#include "harness/base/text.h"
#include "harness/device/record_fields.h"
#include "harness/simulation/blinky/v22_registry.h"
#include "harness/simulation/virtual_link.h"

namespace tactus {
namespace {

// What our firmware answers as v22 does.
constexpr auto kCommandsInCommon = std::to_array<std::string_view>(
    {"json state", "json beat", "json rhythm", "batt", "reset", "factory", "gen", "effect", "device", "log", "debug"});

constexpr int kFixedGain = 32;  // of the builds that have no gain control
constexpr uint32_t kPassMs = 16;
constexpr int kFramesBetweenAutomaticSaves = static_cast<int>(5 * fw::kFramesPerSecond);

class StockConsoleDevice final : public VirtualDevice {
 public:
  StockConsoleDevice(std::unique_ptr<VirtualDevice> firmware, StockBuild build, std::function<void()> on_flash_write)
      : link_(std::move(firmware)),
        firmware_(link_),
        registry_(firmware_, build),
        detectors_(firmware_),
        build_(build),
        on_flash_write_(std::move(on_flash_write)) {
    if (!is_bayesian()) firmware_.LockGain(kFixedGain);
  }

  void Hear(std::span<const float> frame) override {
    link_.device().Hear(frame);
    while (std::optional<std::string> line = link_.Receive({})) Stream(std::move(*line));
    frames_until_save_ = std::max(frames_until_save_ - 1, 0);
    if (save_is_due_ && frames_until_save_ == 0) WriteFlash();
  }

  void WriteSerial(std::string_view bytes) override {
    input_.Append(bytes);
    while (const std::optional<std::string> line = input_.TakeLine()) {
      if (const std::vector<std::string> words = Split(*line, ' '); !words.empty()) Obey(*line, words);
    }
  }

  std::string ReadSerial() override { return std::exchange(output_, {}); }

 private:
  bool is_bayesian() const { return build_ < StockBuild::kApril; }

  void Stream(std::string line) {
    const size_t time = line.find(R"("m":{"ts":)");
    if (time != std::string::npos && build_ != StockBuild::kNewer) {
      line.replace(time, line.find(',', time) + 1 - time, R"("m":{)");
    }
    RecordFields fields;
    fields.Scan(line);
    if (const std::optional<std::string_view> raw = fields.Find("a", "raw")) {
      line.replace(raw->data() - line.data(), raw->size(), fmt::format("{:.2f}", LateLevel(*ParseNumber(*raw))));
    } else if (fields.Find("", "type") == "TRANSIENT") {
      const double strength = ParseNumber(fields.Find("", "strength").value_or("")).value_or(0);
      if (!is_bayesian() && strength < registry_.Number("pulseonsetfloor")) return;
      const auto pass_end_ms = static_cast<uint32_t>(*ParseNumber(*fields.Find("", "timestampMs")));
      line = fmt::format(R"({{"type":"TRANSIENT","timestampMs":{},"strength":{:.2f}{}}})", pass_end_ms - kPassMs,
                         strength, is_bayesian() ? "" : R"(,"gateMask":0,"features":{"flat":0.000,"rflux":0.000})");
    }
    Say(line);
  }

  // A stock device prints a level a pass after it took the samples, which had waited for half a block by then.
  double LateLevel(double level) {
    const double late = (earlier_levels_[0] + earlier_levels_[1]) / 2;
    earlier_levels_ = {earlier_levels_[1], level};
    return late;
  }

  // Erasing a page halts the processor for longer than the microphone's buffer lasts.
  void WriteFlash() {
    registry_.Save();
    ++overruns_;
    save_is_due_ = false;
    frames_until_save_ = kFramesBetweenAutomaticSaves;
    if (on_flash_write_) on_flash_write_();
  }

  void Say(std::string_view line) { output_.append(line).append("\r\n"); }
  void SayAll(const std::vector<std::string>& lines) {
    for (const std::string& line : lines) Say(line);
  }

  void Obey(const std::string& line, const std::vector<std::string>& words) {
    const std::string& verb = words.front();
    const std::string noun = words.size() > 1 ? words[1] : "";
    if (line == "json info") return Say(Describe());
    if (line.starts_with("json settings")) return Say(registry_.List(words.size() > 2 ? words[2] : ""));
    if (verb == "set")
      return words.size() < 3 ? Say("Usage: set <name> <value>") : Set({words.begin() + 1, words.end()});
    if (verb == "get") return Get(noun);
    if (verb == "stream" && ChooseStream(noun)) return;
    if (Store(line)) return Say("OK");
    if (is_bayesian() && line.starts_with("test lock hwgain")) return SayAll(firmware_.Command(line));
    if (is_bayesian() && line == "test unlock hwgain") return UnlockGain();
    if (line == "reboot" || line == "bootloader") return Reboot(line);
    const auto shown = is_bayesian() ? detectors_.Show(verb == "show" ? noun : line) : std::nullopt;
    if (shown) return SayAll(*shown);
    if (verb == "show") return SayAll({fmt::format("=== {} SETTINGS ===", noun), "No settings in category: " + noun});
    PassOn(line, verb);
  }

  std::string Describe() {
    const DeviceStatus status = firmware_.ReadStatus();
    const bool newer = build_ == StockBuild::kNewer;
    std::string text = fmt::format(R"({{"version":"{}")", newer ? "b202-" + status.build : "1.0.1");
    if (!is_bayesian()) text += fmt::format(R"(,"platform":"nrf52840","sn":"{}")", status.serial_number);
    text += status.configured ? R"(,"device":{"name":"Simulated","configured":true})"
                              : R"(,"device":{"configured":false,"safeMode":true})";
    if (newer) text += fmt::format(R"(,"millis":{},"audioOverruns":{})", status.uptime_ms.value_or(0), overruns_);
    // No stock device says that it is simulated, but these results must never pass for real ones.
    return text + R"(,"simulated":true})";
  }

  bool Store(const std::string& line) {
    if (line == "save") {
      WriteFlash();
    } else if (line == "load") {
      registry_.Load();
    } else if (line == "defaults" || (line == "restore_runtime_settings" && !is_bayesian())) {
      registry_.RestoreDefaults();
    } else {
      return false;
    }
    return true;
  }

  // Unlocking makes the gain control take its next step at once, and nearly every room is below its target.
  void UnlockGain() {
    constexpr int kLargestStep = 4;
    firmware_.Command("test lock hwgain");
    firmware_.LockGain(std::min(firmware_.ReadStatus().gain_lock.value_or(0) + kLargestStep, int{fw::kMaxMicGain}));
    SayAll(firmware_.Command("test unlock hwgain"));
  }

  void Get(const std::string& name) {
    const SettingInfo* setting = registry_.Find(name);
    Say(setting != nullptr ? registry_.Get(*setting) : "Unknown setting: " + name);
  }

  void Set(const std::vector<std::string>& words) {
    if (const auto reply = is_bayesian() ? detectors_.Set(words) : std::nullopt) return SayAll(*reply);
    const SettingInfo* setting = registry_.Find(words.front());
    if (setting == nullptr) return Get(words.front());
    Say(registry_.Set(*setting, words[1]));
    save_is_due_ = save_is_due_ || setting->storage == SettingInfo::Storage::kOnSet;
  }

  bool ChooseStream(const std::string& mode) {
    const bool is_speed = mode == "fast" || mode == "debug" || mode == "normal";
    if (!is_speed && mode != "on" && mode != "off") return false;
    if (mode == "fast" || mode == "normal") fast_ = mode == "fast";
    firmware_.Command("stream " + (mode == "on" && fast_ ? "fast" : mode));
    Say(is_speed ? "OK " + mode : "OK");
    return true;
  }

  void Reboot(const std::string& command) {
    Say(command == "reboot" ? "Rebooting..." : "Entering UF2 bootloader...");
    link_.Send(command);
    while (link_.Receive({})) continue;
    registry_.Boot();
    detectors_.Reset();
    if (!is_bayesian()) firmware_.LockGain(kFixedGain);
    overruns_ = 1;
    save_is_due_ = false;
    fast_ = false;
    frames_until_save_ = 0;
    SayAll({"", "=== BLINKY TIME STARTUP ===", "Ready."});
  }

  void PassOn(const std::string& line, const std::string& verb) {
    const auto begins_line = [&](std::string_view command) { return line.starts_with(command); };
    const bool known = std::ranges::any_of(kCommandsInCommon, begins_line);
    if (is_bayesian() && (!known || verb == "log" || verb == "debug")) {
      SayAll({"Device configuration commands:", "  device show", "  device upload <JSON>", "", "Example JSON: none"});
    }
    known ? SayAll(firmware_.Command(line)) : Say("Unknown command. Try 'settings' for help.");
    if (line.starts_with("device upload")) WriteFlash();
    if (line == "reset" || line == "factory") registry_.EraseFlash();
  }

  VirtualLink link_;
  DeviceClient firmware_;
  V22Registry registry_;
  V22Detectors detectors_;
  StockBuild build_;
  std::function<void()> on_flash_write_;
  int overruns_ = 1;  // booting costs one
  bool save_is_due_ = false;
  bool fast_ = false;
  int frames_until_save_ = 0;
  std::array<double, 2> earlier_levels_{};
  LineSplitter input_;
  std::string output_;
};

}  // namespace

std::unique_ptr<VirtualDevice> WithStockConsole(std::unique_ptr<VirtualDevice> firmware, StockBuild build,
                                                std::function<void()> on_flash_write) {
  return std::make_unique<StockConsoleDevice>(std::move(firmware), build, std::move(on_flash_write));
}

}  // namespace tactus
