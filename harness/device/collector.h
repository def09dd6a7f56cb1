#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "harness/device/device_time.h"
#include "harness/device/raw_take.h"
#include "harness/device/telemetry.h"
#include "harness/labels/track.h"

namespace tactus {

// The microphone's raw level over a short stretch of device time.
struct LevelSample {
  double start_s = 0;
  double end_s = 0;
  double level = 0;  // full scale is 1
};

// How long sound lies in a device before the time that its level bears. It is no part of the speaker's delay.
struct LevelLag {
  double seconds = 0;
  double uncertainty_s = 0;
};

// Gathers one device's stream, from when it starts, as events in device seconds, and notices what went wrong.
class Collector {
 public:
  virtual ~Collector() = default;

  // Any line from the device.
  void AddLine(std::string_view line) { Add(ParseTelemetry(line)); }
  void Add(const TelemetryLine& line);

  // The events within `window` on the track's clock, with the first fault and the conditions. A stream that ends
  // before the window does is a fault.
  RawTake Finish(const LinearMap& device_to_track, const Window& window) const;

  // The device time up to which the stream is complete.
  std::optional<double> heard_until_s() const { return heard_until_s_; }
  const std::optional<Hearing>& latest() const { return latest_; }
  const Events& events() const { return events_; }
  // For a stream without end, whose events must not pile up.
  Events TakeEvents() { return std::exchange(events_, {}); }
  // A time from this device, such as a pong's, on the same scale as its events.
  double DeviceSeconds(uint32_t ticks) { return clock_.Seconds(ticks); }
  // Filled by the level stream alone.
  const std::vector<LevelSample>& levels() const { return levels_; }
  Fault FirstFault() const;
  // Counts of what was lost, and the means of the raw level and the gain; see RawTake.
  std::map<std::string, double> Conditions() const;
  // False while the stream has not yet given the time that its events are placed by.
  virtual bool CanPlaceEvents() const { return true; }
  // How far an event's device time may be from the truth.
  virtual double TimingUncertaintySeconds() const = 0;
  virtual LevelLag LagOfLevels() const { return {}; }

 protected:
  explicit Collector(double ticks_per_second) : clock_(ticks_per_second) {}

  virtual void AddRecord(const Telemetry& record) = 0;
  virtual void NoteDamagedLine() {}
  // Moves the end of the stream on; a step back is a restart.
  void HeardUntil(double time_s);
  void AddState(double time_s, const Hearing& hearing);
  void NoteFault(Fault fault);

  Events events_;
  std::vector<LevelSample> levels_;
  std::optional<Hearing> latest_;
  size_t lost_lines_ = 0;
  size_t overruns_ = 0;

 private:
  WrappingClock clock_;
  std::optional<double> heard_until_s_;
  Fault fault_;
  size_t damaged_lines_ = 0;
  size_t states_ = 0;
  double raw_level_sum_ = 0;
  double gain_sum_ = 0;
};

}  // namespace tactus
