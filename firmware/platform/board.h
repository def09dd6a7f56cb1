#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "firmware/base/time.h"
#include "firmware/settings/device_config.h"
#include "firmware/settings/flash.h"

namespace tactus::fw {

struct AudioBlock {
  std::span<const int16_t> samples;  // kFrameSamples of them, or none when no block is ready
  SampleTime end = 0;                // counts lost samples too, so a jump is an overrun
};

struct BatteryReading {
  uint16_t millivolts = 0;  // 0 when there is no battery
  bool charging = false;

  float volts() const { return static_cast<float>(millivolts) / 1000; }
};

enum class RebootTarget : uint8_t { kApplication, kBootloader };

enum class StartCause : uint8_t { kPower, kButton, kCommand, kCrash, kWatchdog };

// What only the hardware knows of how the firmware is faring.
struct BoardHealth {
  StartCause start_cause = StartCause::kPower;
  uint32_t crashes = 0;           // and hangs, since the power came on or the button was pressed
  uint32_t cycles_per_frame = 0;  // that the processor has; 0 on a board that counts none
  // Of hearing and drawing, since this start.
  uint32_t frames = 0;
  uint64_t frame_cycles = 0;
  uint32_t worst_frame_cycles = 0;
};

// Everything the firmware needs from hardware. No call may block.
class Board {
 public:
  // The oldest block not yet taken. Its samples stay valid until the next call.
  virtual AudioBlock TakeAudio() = 0;
  // 0 to 80 in steps of 0.5 dB; 40 is unity. Holds from the block now being recorded.
  virtual void SetMicGain(uint8_t gain) = 0;
  // The sample being recorded at this instant.
  virtual SampleTime Now() = 0;

  // Both return how many bytes were moved, which may be none.
  virtual size_t ReadSerial(std::span<char> bytes) = 0;
  virtual size_t WriteSerial(std::string_view bytes) = 0;

  // False when the board cannot drive them.
  virtual bool ConfigureLeds(const LedStrands& strands) = 0;
  // Three bytes for each LED, already in wire order. False while the last picture is still on the wire.
  virtual bool ShowLeds(std::span<const uint8_t> wire_bytes) = 0;

  // The pin is an Arduino number. A press joins it to ground.
  virtual void WatchButton(uint8_t /*pin*/) {}
  // Whether it has been pressed at every instant since the last call.
  virtual bool ButtonStayedDown() { return false; }

  virtual BatteryReading ReadBattery() = 0;
  virtual void SetFastCharge(bool enabled) = 0;

  virtual Flash& flash() = 0;
  virtual std::string_view serial_number() const = 0;
  virtual bool simulated() const { return false; }
  virtual BoardHealth health() const { return {}; }
  virtual void Reboot(RebootTarget target) = 0;

 protected:
  ~Board() = default;
};

}  // namespace tactus::fw
