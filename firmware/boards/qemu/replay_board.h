#pragma once

#include <array>
#include <utility>

#include "firmware/boards/host/host_flash.h"
#include "firmware/boards/host/microphone.h"
#include "firmware/boards/nrf52840/pins.h"
#include "firmware/boards/nrf52840/ws2812.h"
#include "firmware/boards/qemu/semihosting.h"
#include "firmware/platform/board.h"

namespace tactus::fw::qemu {

// A board whose microphone, serial port and LEDs are files.
class ReplayBoard final : public Board {
 public:
  // Both return false at the end of their file.
  bool RecordFrame() {
    block_ready_ = audio_.ReadBytes(sound_.data(), sizeof sound_);
    if (!block_ready_) return false;
    DigitizeSound(sound_, mic_gain_, block_);
    now_ += kFrameSamples;
    return true;
  }
  bool TypeLine() {
    size_t size = 0;
    while (size < line_.size() && commands_.ReadBytes(&line_[size], 1)) {
      if (line_[size++] == '\n') break;
    }
    unread_ = {line_.data(), size};
    return size > 0;
  }

  bool TakeRebootRequest() {
    if (!std::exchange(reboot_requested_, false)) return false;
    now_ = 0;
    unread_ = {};
    return true;
  }

  AudioBlock TakeAudio() override {
    return std::exchange(block_ready_, false) ? AudioBlock{block_, now_} : AudioBlock{};
  }
  void SetMicGain(uint8_t gain) override { mic_gain_ = gain; }
  SampleTime Now() override { return now_; }
  size_t ReadSerial(std::span<char> bytes) override {
    const size_t count = unread_.copy(bytes.data(), bytes.size());
    unread_.remove_prefix(count);
    return count;
  }
  size_t WriteSerial(std::string_view bytes) override {
    serial_.Text(bytes);
    return bytes.size();
  }
  bool ConfigureLeds(const LedStrands& strands) override { return strands.pin < nrf::kHeaderPins.size(); }
  bool ShowLeds(std::span<const uint8_t> wire_bytes) override {
    // Only so that the count includes the real board's work.
    for (stream_.Begin(wire_bytes, 1); stream_.has_more();) stream_.EncodeNextPiece();
    leds_.WriteBytes(wire_bytes.data(), wire_bytes.size());
    return true;
  }
  BatteryReading ReadBattery() override { return {}; }
  void SetFastCharge(bool) override {}
  Flash& flash() override { return flash_; }
  std::string_view serial_number() const override { return "QEMU"; }
  bool simulated() const override { return true; }
  void Reboot(RebootTarget) override { reboot_requested_ = true; }

 private:
  HostFile commands_{"commands.txt", HostFile::Mode::kRead};
  HostFile audio_{"audio.f32", HostFile::Mode::kRead};
  HostFile serial_{"serial.txt", HostFile::Mode::kWrite};
  HostFile leds_{"leds.bin", HostFile::Mode::kWrite};

  std::array<float, kFrameSamples> sound_{};
  std::array<int16_t, kFrameSamples> block_{};
  bool block_ready_ = false;
  uint8_t mic_gain_ = 0;
  SampleTime now_ = 0;
  std::array<char, 1024> line_{};
  std::string_view unread_;
  nrf::Ws2812Stream stream_;
  HostFlash flash_;
  bool reboot_requested_ = false;
};

}  // namespace tactus::fw::qemu
