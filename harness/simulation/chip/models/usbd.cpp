#include "harness/simulation/chip/models/usbd.h"

#include <algorithm>
#include <utility>

namespace tactus::emu {
namespace {

enum UsbErrataRegister : uint32_t { kErrataUnlocked = 0xC00, kWakeFix = 0xC14, kEnableFix = 0xD14 };

enum UsbdRegister : uint32_t {
  kUsbStartIn = 0x004,
  kUsbStartOut = 0x028,
  kUsbAllowControlOut = 0x04C,
  kUsbAllowStatus = 0x050,
  kUsbStallControl = 0x054,
  kUsbBusReset = 0x100,
  kUsbEndIn = 0x108,
  kUsbControlData = 0x128,
  kUsbEndOut = 0x130,
  kUsbEvent = 0x158,
  kUsbSetup = 0x15C,
  kUsbData = 0x160,
  kUsbEventCause = 0x400,
  kUsbDataStatus = 0x46C,
  kUsbSetupBytes = 0x480,
  kUsbOutSize = 0x4A0,
  kUsbPullUp = 0x504,
  kUsbToggle = 0x50C,
  kUsbInEnabled = 0x510,
  kUsbOutEnabled = 0x514,
  kUsbStall = 0x518,
  kUsbInPointer = 0x600,
  kUsbOutPointer = 0x700,
  kUsbErratum166 = 0x800,
  kUsbErratum199 = 0xC1C,
};

constexpr uint32_t kUsbChannelStride = 0x14;
constexpr uint32_t kUsbReadyCause = 1U << 11;

bool IsOutSize(uint32_t offset) { return offset >= kUsbOutSize && offset < kUsbOutSize + 8 * 4; }

}  // namespace

UsbErrata::UsbErrata() : Peripheral("USB errata", {{kErrataUnlocked}, {kWakeFix}, {kEnableFix}}) {}

bool UsbErrata::wake_fix_on() const { return at(kWakeFix) == 0xC0; }
bool UsbErrata::enable_fix_on() const { return at(kEnableFix) == 3; }

void UsbErrata::OnWrite(uint32_t offset, uint32_t value) {
  Require(offset == kErrataUnlocked ? value == 0x9375 : at(kErrataUnlocked) != 0, "it was written without its key");
  at(offset) = offset == kErrataUnlocked ? at(offset) ^ 1 : value;
}

Usbd::Usbd(World& world, ClockAndPower& power, const UsbErrata& errata)
    : Peripheral("USBD", {{kUsbStartIn, 0, 8},
                          {kUsbStartOut, 0, 8},
                          {kUsbAllowControlOut, 0, 3},
                          {kUsbBusReset, 0, 25},
                          kInterruptRegisters,
                          {kUsbEventCause},
                          {kUsbDataStatus},
                          {kUsbSetupBytes, 0, 8},
                          {kUsbOutSize, 0, 8},
                          {kEnable, 0, 2},
                          {kUsbToggle},
                          {kUsbInEnabled, 1, 2},
                          {kUsbStall},
                          {kUsbInPointer, 0, 8, kUsbChannelStride},
                          {kUsbInPointer + 4, 0, 8, kUsbChannelStride},
                          {kUsbOutPointer, 0, 8, kUsbChannelStride},
                          {kUsbOutPointer + 4, 0, 8, kUsbChannelStride},
                          {kUsbErratum166, 0, 2},
                          {kUsbErratum199}}),
      world_(world),
      power_(power),
      errata_(errata) {}

bool Usbd::is_attached() const { return world_.cable_plugged && ready_ && at(kUsbPullUp) != 0; }

void Usbd::ResetBus() {
  in_ = out_ = {};
  at(kUsbInEnabled) = at(kUsbOutEnabled) = 1;
  in_control_transfer_ = status_allowed_ = false;
  Raise(kUsbBusReset);
}

void Usbd::Setup(const SetupBytes& bytes) {
  for (size_t i = 0; i < bytes.size(); ++i) at(kUsbSetupBytes + 4 * i) = bytes[i];
  in_[0] = {};
  out_[0] = {};
  const bool sets_address = bytes[0] == 0 && bytes[1] == 5;  // which the hardware answers
  in_control_transfer_ = !sets_address;
  status_allowed_ = sets_address;
  Raise(kUsbSetup);
}

Usbd::Answer Usbd::In(uint32_t endpoint, std::string& packet) {
  Require(IsEnabled(true, endpoint), "the host's IN endpoint is not enabled");
  Endpoint& in = in_[endpoint];
  if (in.stalled) return Answer::kStall;
  if (!in.packet) return Answer::kNak;
  packet = *std::exchange(in.packet, std::nullopt);
  ReportData(true, endpoint);
  return Answer::kAck;
}

Usbd::Answer Usbd::Out(uint32_t endpoint, std::string_view packet) {
  Require(IsEnabled(false, endpoint), "the host's OUT endpoint is not enabled");
  Endpoint& out = out_[endpoint];
  if (out.stalled) return Answer::kStall;
  if (!std::exchange(out.accepting, false)) return Answer::kNak;
  out.packet = packet;
  at(kUsbOutSize + 4 * endpoint) = packet.size();
  ReportData(false, endpoint);
  return Answer::kAck;
}

Usbd::Answer Usbd::ControlStatus() {
  if (in_[0].stalled) return Answer::kStall;
  return std::exchange(status_allowed_, false) ? Answer::kAck : Answer::kNak;
}

void Usbd::BeforeRead(uint32_t offset) {
  if (IsOutSize(offset)) Require(!dma_.is_running(), "SIZE.EPOUT was read during a DMA transfer");
  if (dma_.Look()) FinishDma();
  if (power_.crystal_running() && starting_.Look()) {
    ready_ = true;
    at(kUsbEventCause) |= kUsbReadyCause;
    Raise(kUsbEvent);
  }
}

void Usbd::OnTask(uint32_t offset) {
  Require(ready_, "a task was triggered before READY");
  Require(!dma_.is_running(), "a task was triggered during a DMA transfer");
  if (offset < kUsbStartOut) return StartDma(true, (offset - kUsbStartIn) / 4);
  if (offset < kUsbAllowControlOut) return StartDma(false, (offset - kUsbStartOut) / 4);
  Require(in_control_transfer_, "endpoint 0 answered when there was no request for software to answer");
  if (offset == kUsbAllowControlOut) {
    out_[0].accepting = true;
    return;
  }
  in_control_transfer_ = false;
  if (offset == kUsbStallControl) {
    in_[0].stalled = out_[0].stalled = true;
  } else {
    Require(!in_[0].packet && !out_[0].packet, "the status stage was allowed before the data stage had ended");
    status_allowed_ = true;
  }
}

void Usbd::OnWrite(uint32_t offset, uint32_t value) {
  if (offset == kEnable) SetEnabled(value != 0);
  if (offset == kUsbPullUp && value != 0) CheckAttaching();
  if (offset == kUsbErratum199 && value == 0) Require(!dma_.is_running(), "erratum 199's guard ended before the DMA");
  if (offset == kUsbStall) ((value & 0x80) != 0 ? in_ : out_)[value & 7].stalled = (value & 0x100) != 0;
  if (IsOutSize(offset)) {
    Endpoint& out = out_[(offset - kUsbOutSize) / 4];
    out.packet.reset();
    out.accepting = true;
  }
  const bool ones_clear = offset == kUsbEventCause || offset == kUsbDataStatus;
  at(offset) = ones_clear ? at(offset) & ~value : value;
}

void Usbd::SetEnabled(bool enabled) {
  if (enabled == (at(kEnable) != 0)) return;
  power_.SetUsbEnabled(enabled);
  ready_ = false;
  if (std::exchange(dma_total_bytes_, 0) % 2 != 0)
    world_.hazards.insert("USB was disabled after an odd count of DMA bytes");
  if (!enabled) return starting_.Cancel();
  Require(world_.cable_plugged, "it was enabled without VBUS");
  Require(errata_.wake_fix_on(), "it was enabled without the workaround for erratum 171");
  Require(errata_.enable_fix_on(), "it was enabled without the workaround for erratum 187");
  starting_.Start();
}

void Usbd::CheckAttaching() const {
  Require(ready_, "the pull-up was connected before READY");
  Require(power_.usb_regulator_ready(), "the pull-up was connected before the regulator was ready");
  Require(!errata_.wake_fix_on(), "the workaround for erratum 171 was left on");
  Require(errata_.enable_fix_on(), "it runs without the workaround for erratum 211");
  Require(at(kUsbErratum166) == 0x7E3 && at(kUsbErratum166 + 4) == 0x40, "it runs without the fix for erratum 166");
}

void Usbd::StartDma(bool is_in, uint32_t endpoint) {
  const uint32_t channel = (is_in ? kUsbInPointer : kUsbOutPointer) + endpoint * kUsbChannelStride;
  Require(at(kUsbErratum199) == 0x82, "a DMA transfer began without the workaround for erratum 199");
  Require(IsEnabled(is_in, endpoint), "a DMA transfer began on an endpoint that is not enabled");
  Require(at(channel + 4) <= kPacketBytes, "a DMA transfer is longer than a packet");
  Require(!is_in || !in_[endpoint].packet || !is_attached(), "a packet was overwritten before the host had taken it");
  Require(is_in || out_[endpoint].packet.has_value(), "a packet was fetched that has not arrived");
  dma_buffer_ = DmaBuffer(world_, at(channel), at(channel + 4), 4);
  dma_is_in_ = is_in;
  dma_endpoint_ = endpoint;
  dma_.Start();
}

void Usbd::FinishDma() {
  dma_total_bytes_ += dma_buffer_.size();
  if (dma_is_in_) {
    in_[dma_endpoint_].packet.emplace(dma_buffer_.begin(), dma_buffer_.end());
  } else {
    Endpoint& out = out_[dma_endpoint_];
    const std::string packet = std::exchange(out.packet, std::nullopt).value_or("");
    std::copy_n(packet.begin(), std::min(packet.size(), dma_buffer_.size()), dma_buffer_.begin());
    out.accepting = dma_endpoint_ != 0;  // the next packet comes unprompted
  }
  Raise((dma_is_in_ ? kUsbEndIn : kUsbEndOut) + 4 * dma_endpoint_);
}

void Usbd::ReportData(bool is_in, uint32_t endpoint) {
  if (endpoint == 0) return Raise(kUsbControlData);
  at(kUsbDataStatus) |= 1U << (is_in ? endpoint : 16 + endpoint);
  Raise(kUsbData);
}

bool Usbd::IsEnabled(bool is_in, uint32_t endpoint) const {
  return (at(is_in ? kUsbInEnabled : kUsbOutEnabled) >> endpoint & 1) != 0;
}

}  // namespace tactus::emu
