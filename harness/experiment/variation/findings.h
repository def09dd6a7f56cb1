#pragma once

#include "harness/experiment/results/findings.h"
#include "harness/score/statistics/variance.h"

namespace tactus {

struct VariationFindings {
  // See score/agreement.h.
  struct Shares {
    std::optional<double> flash_together;
    std::optional<double> share_the_bar;
  };
  struct TrackShares {
    std::string id;
    Shares shares;
  };
  struct Device {
    std::string id;
    std::string port;
    std::optional<double> f1;
    Interval f1_interval;
    bool is_outlier = false;
    std::optional<std::string> cause;
    std::string detail;
    std::optional<double> delta;
    std::optional<double> level_db;
    std::optional<double> timing_ms;
    std::optional<double> clock_drift_ppm;
    size_t takes = 0;
    size_t invalid_takes = 0;
    ScoreByTrack by_track;
    Shares agreement = {};  // with the others
  };
  struct PlaysNeeded {
    double difference = 0;
    size_t plays = 0;
  };

  std::optional<double> spread;
  std::vector<Device> devices;
  std::vector<TrackName> tracks;
  VarianceComponents variance;
  std::vector<PlaysNeeded> plays_needed;
  Shares agreement = {};
  std::vector<TrackShares> agreement_by_track = {};
};

void Keys(auto& key, VariationFindings::Shares& shares) {
  key("flash_together", shares.flash_together);
  key("share_the_bar", shares.share_the_bar);
}

void Keys(auto& key, VariationFindings::TrackShares& track) {
  key("id", track.id);
  key(track.shares);
}

void Keys(auto& key, VariationFindings::Device& device) {
  key("id", device.id);
  key("port", device.port);
  key("f1", device.f1);
  key("ci", device.f1_interval);
  key("outlier", device.is_outlier);
  key("cause", device.cause);
  key("detail", device.detail);
  key("delta", device.delta);
  key("level_db", device.level_db);
  key("timing_ms", device.timing_ms);
  key("clock_drift_ppm", device.clock_drift_ppm);
  key("takes", device.takes);
  key("invalid_takes", device.invalid_takes);
  key("by_track", device.by_track);
  key("agreement", device.agreement);
}

void Keys(auto& key, VarianceComponents& variance) {
  key("device", variance.device);
  key("track", variance.track);
  key("device_by_track", variance.device_by_track);
  key("repeat", variance.repeat);
  key("unexplained", variance.unexplained);
}

void Keys(auto& key, VariationFindings::PlaysNeeded& need) {
  key("difference", need.difference);
  key("plays", need.plays);
}

void Keys(auto& key, VariationFindings& findings) {
  key("spread", findings.spread);
  key("devices", findings.devices);
  key("tracks", findings.tracks);
  key("variance", findings.variance);
  key("plays_needed", findings.plays_needed);
  key("agreement", findings.agreement);
  key("agreement_by_track", findings.agreement_by_track);
}

}  // namespace tactus
