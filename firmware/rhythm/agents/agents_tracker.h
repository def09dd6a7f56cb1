#pragma once

#include <array>
#include <span>

#include "firmware/rhythm/pulse_train.h"
#include "firmware/rhythm/tempo_salience.h"

namespace tactus::fw {

// Agents, each with a tempo and a phase, predict beats and are paid in the onset strength that they find there.
// They correct themselves, spawn rivals at onsets that they miss, and die when outdone. The richest one is shown.
class AgentsTracker final : public Tracker {
 public:
  BeatEstimate Update(const TrackerInput& input) override;

 private:
  struct Agent {
    Pulse pulse;  // not running in a free place
    float earnings = 0;
    bool paid = false;  // for its latest beat
  };

  void Settle(const TrackerInput& input, Agent& agent);
  void Recruit(const OnsetHistory& onsets, Pulse pulse);
  void RetireTwins();
  void ChooseLeader(const Settings& settings);
  float Merit(const Agent& agent) const;

  TempoSalience salience_;
  std::array<Agent, 10> agents_;
  size_t count_ = 0;
  size_t leader_ = 0;
};

}  // namespace tactus::fw
