#include "firmware/boards/nrf52840/usb/cdc_protocol.h"

#include <algorithm>

#include "firmware/boards/nrf52840/usb/descriptors.h"

namespace tactus::fw::nrf {
namespace {

// bmRequestType, then bRequest.
enum UsbRequest : uint16_t {
  kGetDeviceStatus = 0x8000,
  kGetInterfaceStatus = 0x8100,
  kGetEndpointStatus = 0x8200,
  kClearEndpointFeature = 0x0201,
  kSetEndpointFeature = 0x0203,
  kSetAddress = 0x0005,
  kGetDescriptor = 0x8006,
  kGetConfiguration = 0x8008,
  kSetConfiguration = 0x0009,
  kGetInterface = 0x810A,
  kSetLineCoding = 0x2120,
  kGetLineCoding = 0xA121,
  kSetControlLineState = 0x2122,
};

enum DescriptorType : uint8_t { kDeviceType = 1, kConfigurationType = 2, kStringType = 3 };

constexpr uint16_t kHaltFeature = 0;
constexpr uint32_t kTouchBaud = 1200;

bool IsControlEndpoint(uint16_t endpoint) { return (endpoint & ~0x80) == 0; }

}  // namespace

void CdcProtocol::OnBusReset() {
  stage_ = Stage::kIdle;
  line_coding_ = kDefaultLineCoding;
  halts_ = 0;
  configured_ = dtr_ = false;
}

// A new request ends whatever transfer was under way.
void CdcProtocol::OnSetup(const SetupPacket& setup) {
  stage_ = Stage::kIdle;
  wanted_bytes_ = setup.length;
  if (!Dispatch(setup)) endpoints_.RefuseRequest();
}

void CdcProtocol::OnControlPacketSent() {
  if (stage_ == Stage::kSending) {
    SendNextPacket();
  } else if (stage_ == Stage::kSendingLast) {
    Accept();
  }
}

void CdcProtocol::OnControlPacketReceived(std::span<const uint8_t> packet) {
  if (stage_ != Stage::kReceiving) return;
  stage_ = Stage::kIdle;
  if (packet.size() != line_coding_.size()) return endpoints_.RefuseRequest();
  std::copy(packet.begin(), packet.end(), line_coding_.begin());
  Accept();
}

bool CdcProtocol::Dispatch(const SetupPacket& setup) {
  const bool has_interface = configured_ && setup.index < kUsbInterfaces;
  switch (setup.type << 8 | setup.request) {
    case kSetAddress:
      return true;  // the controller answers this one by itself
    case kGetDescriptor:
      return SendDescriptor(setup.value >> 8, setup.value & 0xFF);
    case kGetDeviceStatus:
      return SendNumber(0, 2);
    case kGetInterfaceStatus:
      return has_interface && SendNumber(0, 2);
    case kGetEndpointStatus:
      return (IsControlEndpoint(setup.index) || HaltBit(setup.index) != 0) &&
             SendNumber((halts_ & HaltBit(setup.index)) != 0 ? 1 : 0, 2);
    case kClearEndpointFeature:
      return setup.value == kHaltFeature && (IsControlEndpoint(setup.index) ? Accept() : SetHalt(setup.index, false));
    case kSetEndpointFeature:
      return setup.value == kHaltFeature && SetHalt(setup.index, true);
    case kGetConfiguration:
      return SendNumber(configured_ ? 1 : 0, 1);
    case kSetConfiguration:
      return SetConfiguration(setup.value);
    case kGetInterface:
      return has_interface && SendNumber(0, 1);
    case kGetLineCoding:
      return has_interface && Send(line_coding_);
    case kSetControlLineState:
      return has_interface && SetControlLines(setup.value);
    case kSetLineCoding:
      if (!has_interface || setup.length != line_coding_.size()) return false;
      stage_ = Stage::kReceiving;
      endpoints_.ExpectControlPacket();
      return true;
    default:
      return false;
  }
}

bool CdcProtocol::SendDescriptor(uint8_t type, uint8_t index) {
  if (type == kDeviceType) return Send(kDeviceDescriptor);
  if (type == kConfigurationType) return index == 0 && Send(kConfigurationDescriptor);
  if (type != kStringType) return false;
  switch (index) {
    case kLanguageString:
      return Send(kLanguageDescriptor);
    case kMakerString:
      return SendString("Tactus");
    case kProductString:
      return SendString("Tactus on XIAO nRF52840 Sense");
    case kSerialString:
      return SendString(serial_number_);
    default:
      return false;
  }
}

bool CdcProtocol::SendString(std::string_view text) {
  size_t size = 2;
  for (size_t i = 0; i < text.size() && size < reply_.size(); ++i) {
    reply_[size++] = static_cast<uint8_t>(text[i]);
    reply_[size++] = 0;
  }
  reply_[0] = static_cast<uint8_t>(size);
  reply_[1] = kStringType;
  return Send({reply_.data(), size});
}

bool CdcProtocol::SendNumber(uint8_t number, size_t bytes) {
  reply_[0] = number;
  reply_[1] = 0;
  return Send({reply_.data(), bytes});
}

bool CdcProtocol::Send(std::span<const uint8_t> reply) {
  if (wanted_bytes_ == 0) return Accept();
  unsent_ = reply.first(std::min<size_t>(reply.size(), wanted_bytes_));
  SendNextPacket();
  return true;
}

// The host stops at a short packet or when it has all it asked for, so a reply may need an empty packet at its end.
void CdcProtocol::SendNextPacket() {
  const auto packet = unsent_.first(std::min<size_t>(unsent_.size(), kUsbPacketBytes));
  unsent_ = unsent_.subspan(packet.size());
  wanted_bytes_ -= packet.size();
  stage_ = packet.size() < kUsbPacketBytes || wanted_bytes_ == 0 ? Stage::kSendingLast : Stage::kSending;
  endpoints_.SendControlPacket(packet);
}

bool CdcProtocol::SetConfiguration(uint16_t configuration) {
  if (configuration > 1) return false;
  configured_ = configuration == 1;
  dtr_ = false;
  halts_ = 0;
  endpoints_.EnableDataEndpoints(configured_);
  return Accept();
}

bool CdcProtocol::SetHalt(uint16_t endpoint, bool halted) {
  const uint8_t bit = HaltBit(endpoint);
  if (bit == 0) return false;
  halts_ = halted ? halts_ | bit : halts_ & ~bit;
  endpoints_.SetHalt(static_cast<uint8_t>(endpoint), halted);
  return Accept();
}

bool CdcProtocol::SetControlLines(uint16_t lines) {
  uint32_t baud = 0;
  for (int byte = 3; byte >= 0; --byte) baud = baud << 8 | line_coding_[byte];
  dtr_ = (lines & 1) != 0;
  if (!dtr_ && baud == kTouchBaud) bootloader_requested_ = true;
  return Accept();
}

bool CdcProtocol::Accept() {
  stage_ = Stage::kIdle;
  endpoints_.AcceptRequest();
  return true;
}

// Zero for an endpoint that does not exist now.
uint8_t CdcProtocol::HaltBit(uint16_t endpoint) const {
  if (!configured_) return 0;
  return endpoint == kNotificationEndpoint ? 1 : endpoint == kDataInEndpoint ? 2 : endpoint == kDataOutEndpoint ? 4 : 0;
}

}  // namespace tactus::fw::nrf
