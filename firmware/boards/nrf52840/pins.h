#pragma once

#include <array>
#include <cstdint>

#include "firmware/boards/nrf52840/registers.h"

namespace tactus::fw::nrf {

class Pin {
 public:
  constexpr Pin(uint32_t port, uint32_t index) : port_(port), index_(index) {}

  // As the peripherals' pin selectors take it.
  constexpr uint32_t number() const { return port_ * 32 + index_; }

  // The level is set first, so the pin never shows the other one.
  void Drive(bool high) const {
    WriteWord(OnMyPort(high ? Register("P0.OUTSET").address : Register("P0.OUTCLR").address), 1U << index_);
    SetMode("P0.PIN_CNF[0] DIR=Output INPUT=Disconnect");
  }
  // High, with the strong driver, for a pin that is something's supply.
  void Supply() const {
    Drive(true);
    SetMode("P0.PIN_CNF[0] DIR=Output INPUT=Disconnect DRIVE=S0H1");
  }
  void Listen() const { SetMode("P0.PIN_CNF[0] DIR=Input INPUT=Connect"); }
  void ListenPulledUp() const { SetMode("P0.PIN_CNF[0] DIR=Input INPUT=Connect PULL=Pullup"); }
  // Pulled up, and the chip latches every moment at which it is high.
  void Watch() const { SetMode("P0.PIN_CNF[0] DIR=Input INPUT=Connect PULL=Pullup SENSE=High"); }
  // Since the last call, on a pin that is watched. The latch stays set for as long as the pin is high.
  bool StayedLow() const {
    const uint32_t latch = OnMyPort(Register("P0.LATCH").address);
    const bool was_high = (ReadWord(latch) >> index_ & 1) != 0;
    if (was_high) WriteWord(latch, 1U << index_);
    return !was_high && !IsHigh();
  }
  void Release() const { SetMode("P0.PIN_CNF[0] DIR=Input INPUT=Disconnect"); }
  bool IsHigh() const { return (ReadWord(OnMyPort(Register("P0.IN").address)) >> index_ & 1) != 0; }

 private:
  static constexpr uint32_t kPortStride = Register("P1.PIN_CNF[0]").address - Register("P0.PIN_CNF[0]").address;
  static constexpr uint32_t kPinStride = (Register("P0.PIN_CNF[31]").address - Register("P0.PIN_CNF[0]").address) / 31;

  uint32_t OnMyPort(uint32_t port0_address) const { return port0_address + port_ * kPortStride; }
  void SetMode(Fields mode) const { WriteWord(OnMyPort(mode.address) + index_ * kPinStride, mode.named_bits); }

  uint32_t port_;
  uint32_t index_;
};

// How the XIAO nRF52840 Sense is wired.
inline constexpr Pin kMicrophoneClockPin(1, 0);
inline constexpr Pin kMicrophoneDataPin(0, 16);
inline constexpr Pin kMicrophonePowerPin(1, 10);
inline constexpr Pin kBatteryDividerPin(0, 14);
inline constexpr Pin kChargeCurrentPin(0, 13);
inline constexpr Pin kChargeStatusPin(0, 17);
// D0 to D10.
inline constexpr std::array<Pin, 11> kHeaderPins = {
    {{0, 2}, {0, 3}, {0, 28}, {0, 29}, {0, 4}, {0, 5}, {1, 11}, {1, 12}, {1, 13}, {1, 14}, {1, 15}}};

}  // namespace tactus::fw::nrf
