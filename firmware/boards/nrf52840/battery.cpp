#include "firmware/boards/nrf52840/battery.h"

#include "firmware/boards/nrf52840/pins.h"

namespace tactus::fw::nrf {
namespace {

// The 0.6 V reference at a gain of 1/3, behind a divider of 1000 k over 510 k.
constexpr int32_t kFullScaleMillivolts = 600 * 3 * 1510 / 510;
constexpr int32_t kFullScaleCounts = 4096;
// A cell's own protection cuts it off above this.
constexpr int32_t kLowestCellMillivolts = 2000;

}  // namespace

Battery::Battery() {
  // Low for good: with the divider off, a charging cell takes the sense pin to its voltage limit.
  kBatteryDividerPin.Drive(false);
  kChargeStatusPin.ListenPulledUp();
  Configure("SAADC.RESOLUTION VAL=12bit");
  Configure("SAADC.OVERSAMPLE OVERSAMPLE=Over4x");
  // The divider's 340 k needs a long acquisition time.
  Configure("SAADC.CH[0].CONFIG GAIN=Gain1_3 REFSEL=Internal TACQ=40us MODE=SE BURST=Enabled");
  Configure("SAADC.CH[0].PSELP PSELP=AnalogInput7");
}

BatteryReading Battery::Measure() {
  conversion_ = 0;
  Configure("SAADC.ENABLE ENABLE=Enabled");
  Write("SAADC.RESULT.PTR", AddressOf(&conversion_));
  Configure("SAADC.RESULT.MAXCNT MAXCNT", 1);
  Trigger("SAADC.TASKS_START");
  AwaitEvent("SAADC.EVENTS_STARTED");
  Trigger("SAADC.TASKS_SAMPLE");
  AwaitEvent("SAADC.EVENTS_END");
  Trigger("SAADC.TASKS_STOP");
  AwaitEvent("SAADC.EVENTS_STOPPED");
  Configure("SAADC.ENABLE ENABLE=Disabled");

  const int32_t millivolts = (conversion_ * kFullScaleMillivolts + kFullScaleCounts / 2) / kFullScaleCounts;
  if (millivolts < kLowestCellMillivolts) return {};
  return {static_cast<uint16_t>(millivolts), !kChargeStatusPin.IsHigh()};
}

void Battery::SetFastCharge(bool enabled) {
  if (enabled) {
    kChargeCurrentPin.Drive(false);
  } else {
    kChargeCurrentPin.Release();
  }
}

}  // namespace tactus::fw::nrf
