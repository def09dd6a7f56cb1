#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

namespace tactus::fw::nrf {

struct SetupPacket {
  uint8_t type = 0;
  uint8_t request = 0;
  uint16_t value = 0;
  uint16_t index = 0;
  uint16_t length = 0;
};

// What the protocol needs of a USB controller.
class UsbEndpoints {
 public:
  virtual void SendControlPacket(std::span<const uint8_t> packet) = 0;
  virtual void ExpectControlPacket() = 0;
  // These two end a control transfer.
  virtual void AcceptRequest() = 0;
  virtual void RefuseRequest() = 0;

  virtual void EnableDataEndpoints(bool enabled) = 0;
  // Ending a halt also resets the endpoint's data toggle.
  virtual void SetHalt(uint8_t endpoint, bool halted) = 0;

 protected:
  ~UsbEndpoints() = default;
};

// Endpoint 0 of a CDC-ACM serial port: the standard requests of USB 2.0 chapter 9, and the class's own.
class CdcProtocol {
 public:
  CdcProtocol(UsbEndpoints& endpoints, std::string_view serial_number)
      : endpoints_(endpoints), serial_number_(serial_number) {}

  void OnBusReset();
  void OnSetup(const SetupPacket& setup);
  void OnControlPacketSent();
  void OnControlPacketReceived(std::span<const uint8_t> packet);

  bool expects_control_packet() const { return stage_ == Stage::kReceiving; }
  // A program on the host has the port open: it holds DTR high.
  bool is_open() const { return configured_ && dtr_; }
  // DTR has dropped at 1200 baud, the Arduino way of asking for the bootloader.
  bool bootloader_requested() const { return bootloader_requested_; }

 private:
  enum class Stage : uint8_t { kIdle, kSending, kSendingLast, kReceiving };
  using LineCoding = std::array<uint8_t, 7>;
  static constexpr LineCoding kDefaultLineCoding = {0x00, 0xC2, 0x01, 0x00, 0, 0, 8};  // 115200 8N1

  // These return false for a request that must be refused.
  bool Dispatch(const SetupPacket& setup);
  bool SendDescriptor(uint8_t type, uint8_t index);
  bool SendString(std::string_view text);
  bool SendNumber(uint8_t number, size_t bytes);
  bool Send(std::span<const uint8_t> reply);
  bool SetConfiguration(uint16_t configuration);
  bool SetHalt(uint16_t endpoint, bool halted);
  bool SetControlLines(uint16_t lines);
  bool Accept();

  void SendNextPacket();
  uint8_t HaltBit(uint16_t endpoint) const;

  UsbEndpoints& endpoints_;
  std::string_view serial_number_;

  Stage stage_ = Stage::kIdle;
  uint16_t wanted_bytes_ = 0;  // how much more the host will take
  std::span<const uint8_t> unsent_;
  std::array<uint8_t, 128> reply_{};

  LineCoding line_coding_ = kDefaultLineCoding;
  uint8_t halts_ = 0;
  bool configured_ = false;
  bool dtr_ = false;
  bool bootloader_requested_ = false;
};

}  // namespace tactus::fw::nrf
