#pragma once

#include <deque>
#include <map>
#include <optional>

#include "harness/device/collector.h"

namespace tactus {

// Collects a stock device's fast stream. Device seconds are its milliseconds over 1000.
//
// v22's audio lines have no time and no sequence number. They are spread evenly between the STATUS lines on either
// side, and until the second of those comes they are placed at the pace of the second before. Lost lines show as a
// piece of a line, or as a second with far fewer lines than usual. Later builds time each line, and count overruns in
// their answers to `json info`.
//
// A pass of the device's loop takes the microphone's finished blocks, analyses them, draws the lights and then prints
// its audio line. Every event gets the time of that line, when the lights showed it. A TRANSIENT line bears the time at
// which its pass began, so it serves only to mark an onset, and to show how long a pass works before it prints.
class V22Collector final : public Collector {
 public:
  struct Options {
    bool keep_levels = false;
    bool onsets_from_transients = false;  // marked by TRANSIENT lines instead of the audio lines' `t`
  };

  V22Collector() : V22Collector(Options()) {}
  explicit V22Collector(Options options) : Collector(1000), options_(options) {}

  bool CanPlaceEvents() const override { return heard_until_s().has_value(); }
  double TimingUncertaintySeconds() const override;
  LevelLag LagOfLevels() const override;

 private:
  void AddRecord(const Telemetry& record) override;
  void NoteDamagedLine() override { ++lost_lines_; }
  void AddStatus(double time_s);
  void AddAudio(const AudioRecord& audio);
  void AddInfo(const InfoRecord& info);
  void StretchSinceStatus(double factor);
  void CheckPace(double elapsed_s);

  Options options_;
  std::optional<uint32_t> last_overruns_;
  bool lines_have_times_ = false;
  std::optional<double> transient_s_;       // of the pass whose audio line is still to come
  std::map<size_t, double> pass_starts_s_;  // by index into `levels_`
  std::optional<double> status_s_;
  size_t lines_since_status_ = 0;
  double line_period_s_ = 1.0 / 60;
  std::deque<double> recent_periods_s_;
  double squared_pace_errors_ = 0;
  size_t paces_checked_ = 0;
  double next_state_s_ = 0;
  double raw_level_since_state_ = 0;  // summed
  size_t lines_since_state_ = 0;
};

}  // namespace tactus
