#include "tests/harness/cli/firmware/fake_usb.h"

#include <algorithm>
#include <fstream>
#include <random>
#include <utility>

#include "harness/base/errors.h"
#include "harness/device/link/line_splitter.h"
#include "harness/device/link/ports.h"
#include "harness/device/uf2.h"
#include "harness/simulation/pty/pty_port.h"
#include "tests/support/process.h"

namespace tactus::testing {
namespace {

constexpr std::chrono::milliseconds kFakeBoardTick(4);

bool HoldsWholeUf2(const std::string& path) {
  try {
    return !ReadUf2(path).flash.empty();
  } catch (const InputError&) {
    return false;
  }
}

class StockStandIn final : public VirtualDevice {
 public:
  StockStandIn(std::string config, bool has_bluetooth) : config_(std::move(config)), has_bluetooth_(has_bluetooth) {}

  void Hear(std::span<const float>) override {
    if (!streaming_) return;
    output_ += R"({"a":{"l":0.1,"t":0,"pk":0.1,"vl":0,"raw":0.01,"h":60,"alive":1},)"
               R"("m":{"a":0,"bpm":120,"ph":0,"str":0,"conf":0,"bc":0,"q":0}})"
               "\r\n";
  }
  void WriteSerial(std::string_view bytes) override {
    input_.Append(bytes);
    while (const std::optional<std::string> line = input_.TakeLine()) output_ += Answer(*line) + "\r\n";
  }
  std::string ReadSerial() override { return std::exchange(output_, {}); }

 private:
  std::string Answer(const std::string& line) {
    if (line.starts_with("stream ")) streaming_ = line != "stream off" && (streaming_ || line != "stream normal");
    if (line == "stream off" || line == "stream on") return "OK";
    if (line.starts_with("stream ")) return "OK " + line.substr(7);
    if (line.starts_with("debug transient ")) return "OK " + line;
    if (line.starts_with("get ")) return "Unknown setting: " + line.substr(4);
    if (line == "json settings") {
      return R"({"settings":[{"name":"bayesacf","value":0.300,"type":"float","cat":"bayesian","min":0,"max":2}]})";
    }
    if (line == "json info" && has_bluetooth_) {
      return R"({"version":"1.0.1","ble":"11:11:11:11:11:11","device":{"name":"Stock","configured":true}})";
    }
    if (line == "json info") {
      return config_.empty() ? R"({"version":"1.0.1","device":{"configured":false,"safeMode":true}})"
                             : R"({"version":"1.0.1","device":{"name":"Stock","configured":true}})";
    }
    if (line.starts_with("device upload ")) {
      config_ = line.substr(14);
      return "**REBOOT DEVICE TO APPLY CONFIGURATION**";
    }
    if (line != "device show") return "Unknown command. Try 'settings' for help.";
    std::string lines;
    for (const char c : config_) lines += c == ',' || c == '{' ? std::string{c, '\r', '\n', ' '} : std::string{c};
    return lines;
  }

  std::string config_;
  bool has_bluetooth_;
  bool streaming_ = false;
  LineSplitter input_;
  std::string output_;
};

}  // namespace

void FakeUsb::Plug(FakeBoardPlan plan) {
  const char disk_letter = static_cast<char>('z' - boards_.size());
  const std::string serial = plan.serial;
  create_directories(root() / "proc");
  if (plan.mounted) {
    std::ofstream(root_ / "proc/mounts", std::ios::app)
        << "/dev/sd" << disk_letter << " /media/XIAO\\040" << disk_letter << " vfat rw 0 0\n";
  }
  boards_.emplace_back([this, plan = std::move(plan), disk_letter](const std::stop_token& stop) mutable {
    Live(plan, disk_letter, stop);
  });
  WaitUntil([&] { return std::ranges::count(DiscoverPorts(root()), serial, &PortInfo::usb_serial) == 1; });
}

std::vector<std::string> FakeUsb::events() {
  const std::lock_guard lock(mutex_);
  return events_;
}

void FakeUsb::Live(FakeBoardPlan& plan, char disk_letter, const std::stop_token& stop) {
  for (bool stalled = false; !stop.stop_requested();) {
    if (plan.firmware && !stalled && RunFirmware(plan, stop) != "bootloader") continue;
    const std::string uf2_path = RunBootloader(plan, disk_letter, stop);
    if (uf2_path.empty()) return;
    const bool stalls = plan.stalls-- > 0;
    Note(plan, stalls ? "stalled" : "written");
    stalled = stalls && !plan.stall_restarts_firmware;
    if (!stalls) plan.firmware = plan.flashed(std::move(plan.firmware), uf2_path);
  }
}

std::string FakeUsb::RunFirmware(FakeBoardPlan& plan, const std::stop_token& stop) {
  PtyPort port(root_ / ("by-id/" + plan.serial), UsbListing{root(), plan.serial, NextPortNumber()});
  LineSplitter commands;
  std::minstd_rand noise(1);
  std::vector<float> frame(256);
  for (; !stop.stop_requested(); std::this_thread::sleep_for(kFakeBoardTick)) {
    commands.Append(port.Read());
    while (const std::optional<std::string> line = commands.TakeLine()) {
      const bool restarts = line == "bootloader" || line == "reboot";
      if (restarts) Note(plan, *line);
      if (line == "stream levels" || line == "stream fast") Note(plan, "listened to");
      plan.firmware->WriteSerial(restarts ? "reboot\n" : *line + "\n");
      if (restarts) return *line;
    }
    for (float& sample : frame) sample = plan.microphone_works ? static_cast<float>(noise() % 200) * 1e-5F - 1e-3F : 0;
    plan.firmware->Hear(frame);
    port.Write(plan.firmware->ReadSerial());
    port.Flush();
  }
  return {};
}

std::string FakeUsb::RunBootloader(const FakeBoardPlan& plan, char disk_letter, const std::stop_token& stop) {
  const std::string disk = std::string("sd") + disk_letter;
  const std::string usb = "sys/devices/hub/" + plan.serial;
  const std::string tty = "sys/class/tty/ttyACM" + std::to_string(NextPortNumber());
  const std::string mount = std::string("media/XIAO ") + disk_letter;
  const std::string info =
      "UF2 Bootloader " + plan.bootloader + " lib/nrfx\r\nSoftDevice: " + plan.soft_device + "\r\n";
  root_.Write(usb + "/idVendor", "2886\n");
  root_.Write(usb + "/idProduct", "0045\n");
  root_.Write(usb + "/serial", plan.serial + "\n");
  root_.Write("dev/" + disk, std::string(519 * 512, '\0') + info + std::string(512 - info.size(), '\0'));
  if (plan.mounted) root_.Write(mount + "/INFO_UF2.TXT", info);
  const std::string storage = usb + "/storage/block/" + disk;
  for (const std::string& folder : {usb + "/serial-port", storage, tty, std::string("sys/block")}) {
    create_directories(root() / folder);
  }
  if (plan.has_drive) create_symlink(root() / usb / "storage/block" / disk, root() / "sys/block" / disk);
  create_symlink(root() / usb / "serial-port", root() / tty / "device");

  // Like the real one, it picks the UF2 blocks out of whatever is written.
  const std::string written = root_ / (plan.mounted ? mount + "/TACTUS.UF2" : "dev/" + disk);
  std::string copy;
  do {
    if (stop.stop_requested()) return {};
    std::this_thread::sleep_for(10 * kFakeBoardTick);
    const std::string bytes = std::filesystem::exists(written) ? ReadText(written) : "";
    size_t end = 0;
    while (end < bytes.size() && bytes.compare(end, 4, "UF2\n") == 0) end += 512;
    copy = root_.Write(plan.serial + ".uf2", bytes.substr(0, end));
  } while (!HoldsWholeUf2(copy));
  for (const std::string& path : {tty, "sys/block/" + disk, usb, mount, "dev/" + disk}) remove_all(root() / path);
  return copy;
}

int FakeUsb::NextPortNumber() {
  const std::lock_guard lock(mutex_);
  return ports_made_++;
}

void FakeUsb::Note(const FakeBoardPlan& plan, const std::string& event) {
  const std::lock_guard lock(mutex_);
  events_.push_back(plan.serial + " " + event);
}

std::unique_ptr<VirtualDevice> BootStockStandIn(const std::string& config, bool has_bluetooth) {
  return std::make_unique<StockStandIn>(config, has_bluetooth);
}

}  // namespace tactus::testing
