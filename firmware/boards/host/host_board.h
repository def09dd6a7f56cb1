#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "firmware/boards/host/host_flash.h"
#include "firmware/platform/board.h"

namespace tactus::fw {

// A board in memory, whose clock moves only when it is given sound.
class HostBoard final : public Board {
 public:
  explicit HostBoard(std::string serial_number, SampleTime start_time = 0)
      : serial_number_(std::move(serial_number)), now_(start_time) {}

  // One frame at the microphone, where ±1 is full scale at unity gain. It replaces a frame that was not taken.
  void Record(std::span<const float> frame);
  void Type(std::string_view bytes) { input_.append(bytes); }
  std::string TakeOutput() { return std::exchange(output_, {}); }
  // The port takes no more while this many bytes wait for TakeOutput.
  void LimitOutput(size_t bytes) { output_limit_ = bytes; }
  void SetBattery(BatteryReading reading) { battery_ = reading; }
  void SetButton(bool down) { button_down_ = down; }
  // What a reset does: only the flash, the battery and output already sent remain.
  void Reset();

  uint8_t mic_gain() const { return mic_gain_; }
  // The bytes last shown, in wire order.
  const std::vector<uint8_t>& leds() const { return leds_; }
  bool fast_charge() const { return fast_charge_; }
  std::optional<RebootTarget> reboot_request() const { return reboot_request_; }

  AudioBlock TakeAudio() override;
  void SetMicGain(uint8_t gain) override { mic_gain_ = gain; }
  SampleTime Now() override { return now_; }
  size_t ReadSerial(std::span<char> bytes) override;
  size_t WriteSerial(std::string_view bytes) override;
  bool ConfigureLeds(const LedStrands& strands) override;
  bool ShowLeds(std::span<const uint8_t> wire_bytes) override {
    leds_.assign(wire_bytes.begin(), wire_bytes.end());
    return true;
  }
  bool ButtonStayedDown() override { return button_down_; }
  BatteryReading ReadBattery() override { return battery_; }
  void SetFastCharge(bool enabled) override { fast_charge_ = enabled; }
  HostFlash& flash() override { return flash_; }
  std::string_view serial_number() const override { return serial_number_; }
  bool simulated() const override { return true; }
  void Reboot(RebootTarget target) override { reboot_request_ = target; }

 private:
  std::string serial_number_;
  SampleTime now_;
  std::array<int16_t, kFrameSamples> block_{};
  bool block_ready_ = false;
  uint8_t mic_gain_ = 0;
  std::string input_;
  size_t input_read_ = 0;
  std::string output_;
  size_t output_limit_ = SIZE_MAX;
  std::vector<uint8_t> leds_;
  BatteryReading battery_;
  bool button_down_ = false;
  bool fast_charge_ = false;
  HostFlash flash_;
  std::optional<RebootTarget> reboot_request_;
};

}  // namespace tactus::fw
