#pragma once

#include <functional>
#include <optional>
#include <stop_token>
#include <vector>

#include "harness/experiment/procedure.h"
#include "harness/run/live/ledger.h"
#include "harness/store/models.h"

namespace tactus {

// Turns trials into plays on a rig, and the raw takes into scored, stored takes.
class RigTakes final : public TakeSource {
 public:
  static constexpr int kMostAttempts = 3;
  // A device that spoils this many takes in a row, while another is sound, gets no more work.
  static constexpr int kFaultsToRetire = 5;
  // When every device has spoilt this many in a row, the fault is the rig's and the experiment stops.
  static constexpr int kFaultsToGiveUp = 10;

  struct Options {
    bool screening = false;
    std::function<void(const LiveSample&)> live;
    std::stop_token stop;
    std::optional<std::string> capture_folder = {};  // see PlayRequest
  };

  RigTakes(Rig& rig, const Setup& setup, Ledger& ledger, ModelCache& models, Options options);

  std::vector<Take> Measure(std::span<const Trial> trials) override;

 private:
  struct PlannedPlay {
    std::vector<const Trial*> by_device;  // null where a device sits out
    const Trial* first = nullptr;
    int attempt = 0;
  };

  std::vector<PlannedPlay> PlanUnfinished(std::span<const Trial> trials) const;
  PlayRequest RequestFor(const PlannedPlay& play) const;
  void PlayAll(const std::vector<PlannedPlay>& plays);
  void Store(const PlannedPlay& play, std::vector<std::optional<RawTake>>& raw_takes);
  // True when a device was retired.
  bool RetireFailingDevices(const std::vector<std::optional<RawTake>>& raw_takes);

  Rig& rig_;
  const Setup& setup_;
  Ledger& ledger_;
  ModelCache& models_;
  Options options_;
  std::vector<Candidate> baselines_;  // by device; see BaselineOf
  // In a check, and with images, a trial is for one device alone: no other stands in, and losing one ends the run.
  bool pins_devices_;
  std::vector<size_t> alive_;
  std::vector<int> faults_in_a_row_;
};

}  // namespace tactus
