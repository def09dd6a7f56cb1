#include "harness/fleet/board_doctor/examined_board.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "firmware/base/time.h"
#include "harness/audio/audio.h"
#include "harness/base/errors.h"
#include "harness/device/link/virtual_port.h"
#include "harness/fleet/flash/board_session.h"
#include "harness/library/patterns/built_in.h"
#include "harness/library/track_audio.h"
#include "harness/simulation/chip/emulated_device.h"
#include "harness/simulation/virtual_link.h"

namespace tactus {
namespace {

class ExaminedCabledBoard final : public ExaminedBoard {
 public:
  ExaminedCabledBoard(const PortInfo& where, std::unique_ptr<Connection> connection, std::stop_token stop)
      : path_(where.path),
        session_(where, std::move(connection), SystemRoot(), kRebootSeconds),
        stop_(std::move(stop)) {}

  std::string port() const override { return path_; }
  DeviceClient& client() override { return session_.connection().client(); }
  Link& link() override { return session_.connection().link(); }
  void Reboot() override { session_.Reboot(); }
  void Wait(double seconds) override {
    if (!SleepSeconds(seconds, stop_)) throw Interrupted();
  }
  std::optional<double> OutsideSeconds() override { return HostSeconds(); }

 private:
  static constexpr double kRebootSeconds = 30;

  std::string path_;
  BoardSession session_;
  std::stop_token stop_;
};

class ExaminedVirtualBoard final : public ExaminedBoard {
 public:
  ExaminedVirtualBoard(std::unique_ptr<VirtualDevice> device, std::string name)
      : port_(std::move(name)), link_(std::move(device)), client_(std::in_place, link_) {}

  std::string port() const override { return port_; }
  DeviceClient& client() override { return *client_; }
  Link& link() override { return link_; }
  void Reboot() override {
    link_.Send("reboot");
    while (link_.Receive({})) continue;
    client_.emplace(link_);
  }
  void Wait(double seconds) override {
    constexpr float kLevelAtMicrophone = 0.05F;
    std::array<float, fw::kFrameSamples> frame{};
    for (auto frames = static_cast<int>(seconds / fw::kFrameSeconds); frames > 0; --frames) {
      for (float& sample : frame) sample = kLevelAtMicrophone * music_.samples[heard_++ % music_.samples.size()];
      link_.device().Hear(frame);
    }
  }
  std::optional<double> OutsideSeconds() override { return std::nullopt; }

 private:
  std::string port_;
  VirtualLink link_;
  std::optional<DeviceClient> client_;
  Audio music_ = LoadAudio(BuiltInTrack("full-mix"), fw::kSampleRateHz);
  size_t heard_ = 0;
};

}  // namespace

std::unique_ptr<ExaminedBoard> ExamineVirtualBoard(std::unique_ptr<VirtualDevice> device, const std::string& port) {
  return std::make_unique<ExaminedVirtualBoard>(std::move(device), port);
}

std::vector<std::unique_ptr<ExaminedBoard>> OpenExaminedBoards(const std::vector<std::string>& ports,
                                                               const std::stop_token& stop) {
  std::vector<std::unique_ptr<ExaminedBoard>> boards;
  if (ports.empty() || !std::ranges::all_of(ports, IsVirtualPort)) {
    for (std::unique_ptr<Connection>& connection : ConnectAll(ResolvePorts(ports), stop)) {
      const PortInfo where = connection->port();
      boards.push_back(std::make_unique<ExaminedCabledBoard>(where, std::move(connection), stop));
    }
    return boards;
  }
  for (const std::string& port : ports) {
    const VirtualPort parsed = ParseVirtualPort(port);
    for (size_t count = 0; count < parsed.devices; ++count) {
      const std::string serial = fmt::format("{}{}", parsed.image.empty() ? "sim" : "emu", boards.size());
      auto device = parsed.image.empty() ? BootHostDevice(serial) : BootEmulatedDevice(parsed.image, serial);
      boards.push_back(ExamineVirtualBoard(std::move(device), port));
    }
  }
  return boards;
}

}  // namespace tactus
