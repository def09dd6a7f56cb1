#pragma once

#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <stop_token>
#include <tuple>
#include <vector>

#include "harness/experiment/procedure.h"
#include "harness/store/models.h"
#include "harness/store/plays.h"
#include "harness/store/sounds.h"

namespace tactus {

// Turns trials into takes by replaying a capture, on every core and at a low priority. A stored play is one
// configuration on the takes of one captured play. Nothing is ever redone, since it would come out the same.
class ReplayedTakes final : public TakeSource {
 public:
  struct Options {
    ExperimentId capture = 0;
    std::span<const DeviceInfo> devices;  // see ReplayedDevices
    // Hears of new plays, all of one track, once they are stored.
    std::function<void(size_t track, int plays)> on_plays;
    std::stop_token stop;
  };

  ReplayedTakes(Database& database, ExperimentId id, const Setup& setup, Options options);

  std::vector<Take> Measure(std::span<const Trial> trials) override;

  // Throws, with its last fault, if an outside program has spoilt this many takes and given no valid one.
  void RequireWorkingPrograms(int spoilt_takes) const;

 private:
  struct Source {
    Take take;
    Candidate baseline;                  // see BaselineOf
    std::optional<CapturedSound> sound;  // none for an invalid take
  };

  using SourceKey = std::tuple<size_t, int, size_t>;  // track, repeat, device slot
  using PlayKey = std::tuple<size_t, int, size_t>;    // track, repeat, number of the stage and configuration
  struct Batch;

  void LoadSources();
  const Source& SourceOf(const Trial& trial) const;
  PlayKey PlayKeyOf(const Trial& trial);
  // Fills in the takes that are stored already, and returns the places of the other trials.
  std::map<PlayKey, std::vector<size_t>> FindStored(std::span<const Trial> trials, std::vector<Take>& takes);
  std::vector<Batch> PlanBatches(std::span<const Trial> trials,
                                 const std::map<PlayKey, std::vector<size_t>>& wanted) const;
  std::vector<RecordedTake> ReplaySource(const Source& source, std::span<const Trial> trials,
                                         std::span<const size_t> places) const;
  const std::optional<ModelFile>& ModelOf(const Candidate& candidate) const;
  RawTake HearWithOtherFirmware(const Candidate& candidate, const CapturedSound& sound, const Window& window) const;
  void NoteProgramTake(const Take& take);
  void Store(std::span<RecordedTake> takes);

  Database& database_;
  mutable std::mutex database_mutex_;
  ExperimentId id_;
  const Setup& setup_;
  Options options_;
  mutable ModelCache models_{database_};  // under the database's mutex
  std::map<SourceKey, Source> sources_;
  std::map<std::pair<std::string, Candidate>, size_t> configuration_numbers_;
  std::multimap<PlayKey, int> stored_plays_;  // the takes themselves stay in the database: there may be a million
  int last_play_ = 0;
  struct ProgramRecord {
    int valid = 0;
    int spoilt = 0;
    std::string last_fault;
  };
  std::map<std::string, ProgramRecord> programs_;
};

}  // namespace tactus
