#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/experiment/check/reference.h"
#include "harness/experiment/results/report.h"
#include "harness/experiment/spec.h"
#include "harness/experiment/take_list.h"
#include "harness/experiment/take_source.h"
#include "harness/rig/tested_image.h"

namespace tactus {

// What an experiment was asked and what it found on the rig. It is stored, so a report needs no rig or music.
struct Setup {
  ExperimentSpec spec;
  std::vector<Track> tracks;
  std::vector<DeviceInfo> devices;
  SettingsTable settings;                 // those that every device has
  std::vector<TrackRemark> remarks = {};  // only when the music has just been read: see store/track_remarks.h
  Terms terms = {};                       // of the runner
  std::vector<TestedImage> images = {};
  std::shared_ptr<const Reference> reference = {};  // of a check
  Training training = {};                           // of a kind that learns
};

// A real rig plays in real time, and needs about this long between plays.
inline constexpr double kSecondsBetweenPlays = 1;

double MeanWindowSeconds(const std::vector<Track>& tracks);

struct Plan {
  int plays = 0;  // at most, without redone or screening plays
  int screening_plays = 0;
  std::string title;               // "bayesacf: 4 values"
  std::vector<std::string> steps;  // a sentence each, for a dry run
  std::vector<std::string> notes;  // shown before any play: a tracker selected, a setting that will have no effect
  std::vector<Candidate> typical;  // some of those that it will ask for, on which a runner can time itself

  // The rest is the runner's to say.
  double estimated_s = 0;
  int flash_writes = 0;  // at most, on any one device
  // Of a replay, whose `plays` are replayed ones: the real plays that it makes first.
  std::optional<int> capture_plays = {};
  int64_t disk_bytes = 0;  // about, for captured sound
};

// What a procedure works with.
struct Bench {
  TakeSource& rig;
  TakeSource* screen = nullptr;  // the simulated rig that the spec asks for, if it does
};

// One kind of experiment: which trials to make, and what they mean.
class Procedure {
 public:
  virtual ~Procedure() = default;

  virtual Plan plan() const = 0;

  // Given the same takes it must ask for the same trials: that is how an interrupted experiment resumes.
  virtual void Run(const Bench& bench) const = 0;

  // From the takes alone, invalid ones included; they may be incomplete, or rescored since Run saw them.
  virtual ExperimentReport Report(const TakeList& takes) const = 0;
};

// Throws InputError for anything wrong with the spec. `setup` must outlive the procedure.
std::unique_ptr<Procedure> MakeProcedure(const Setup& setup);

}  // namespace tactus
