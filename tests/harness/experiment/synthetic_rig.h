#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "harness/base/json.h"
#include "harness/experiment/next_steps.h"

namespace tactus::testing {

// Standard deviations of F1.
struct SyntheticNoise {
  double track = 0.15;
  double device = 0.03;
  double value_by_track = 0.04;  // a configuration suits some tracks better than others
  double repeat = 0.07;          // so two plays of a track differ by 0.1
};

// A rig whose scores are a known truth plus seeded noise, and a setup to go with it.
class SyntheticRig final : public TakeSource {
 public:
  // The tracks are t0, t1...; the devices d0, d1...
  SyntheticRig(const std::string& kind, uint64_t seed, size_t tracks = 25, size_t devices = 4);

  std::vector<Take> Measure(std::span<const Trial> trials) override;

  // Runs the setup's procedure, with `screen` as its simulation.
  void Run(SyntheticRig* screen = nullptr);
  Json RunAndReport(SyntheticRig* screen = nullptr);

  void SetReplay(bool is_replay);

  // A setting's value as a number.
  double Number(const Configuration& configuration, const std::string& name) const;
  // What this rig's devices add to a mean score.
  double MeanDeviceEffect() const;
  ExperimentSpec& spec() { return setup.spec; }

  Setup setup;
  SyntheticNoise noise;
  MusicSupply supply = {5000};
  std::function<double(const Configuration&)> truth = [](const Configuration&) { return 0.5; };
  std::map<std::string, double> model_gain;  // added to the truth, by id
  std::function<void(Take&)> spoil = [](Take&) {};
  bool simulated = false;

  std::vector<Take> takes;
  int plays = 0;

 private:
  double Draw(uint64_t source, size_t index) const;
  Take Play(const Trial& trial, int play) const;

  uint64_t seed_;
  SyntheticRig* ledger_ = this;  // who numbers the plays and keeps the takes
};

}  // namespace tactus::testing
