#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "firmware/audio/onsets/flux_detector.h"
#include "firmware/audio/onsets/simple_detectors.h"
#include "firmware/base/text_writer.h"
#include "firmware/settings/settings.h"

namespace tactus::fw {

// Runs the onset detectors that are switched on, and trusts them the more, the more of them agree.
class OnsetEnsemble {
 public:
  static constexpr size_t kDetectors = 1 + kSimpleDetectorCount;

  // Returns the strength of an onset in this frame, up to 1, or else 0. `bpm` is 0 when unknown.
  float Update(const Settings& settings, const OnsetClues& clues, float bpm);

  void ShowDetectors(const Settings& settings, TextWriter& out) const;
  void ShowFusion(const Settings& settings, TextWriter& out) const;

 private:
  struct Vote {
    Detection detection;
    int frames_left = 0;
  };

  struct Consensus {
    Detection detection;
    int agreement = 0;
  };

  void CollectVotes(const Settings& settings, const OnsetClues& clues);
  Consensus Fuse(const Settings& settings) const;

  FluxDetector flux_detector_;
  SimpleDetectors simple_detectors_;
  std::array<Vote, kDetectors> votes_;
  Consensus last_onset_;
  float ms_since_onset_ = 1000;
};

}  // namespace tactus::fw
