#pragma once

#include <cstdint>

#include "firmware/rhythm/interval_histogram.h"
#include "firmware/rhythm/resonator/goertzel_bank.h"
#include "firmware/rhythm/tempo_salience.h"

namespace tactus::fw {

// Picks from the resonators the tempo that people would tap, and holds it against passing rivals.
class TactusResolver {
 public:
  enum class Lock : uint8_t { kUnlocked, kPending, kVerified };

  // Call after each pass of the bank.
  void Update(const Settings& settings, const GoertzelBank& bank, const TempoSalience& salience,
              const IntervalHistogram& intervals);

  Lock lock() const { return lock_; }
  float bpm() const { return GoertzelBank::kFirstBpm + static_cast<float>(bin_); }
  // From 0 to 1: how far the winner's neighbourhood stands above the best distant tempo.
  float confidence() const { return confidence_; }

 private:
  void Score(const Settings& settings, const GoertzelBank& bank, const TempoSalience& salience,
             const IntervalHistogram& intervals);
  size_t BestBin(size_t first, size_t last) const;
  void Remember(size_t winner);
  void MeasureConfidence(size_t winner);
  void Decide(const Settings& settings, size_t winner);

  GoertzelBank::Spectrum scores_{};
  GoertzelBank::Spectrum density_{};  // how often of late each tempo has won
  Lock lock_ = Lock::kUnlocked;
  size_t bin_ = 0;
  int passes_held_ = 0;
  int passes_outscored_ = 0;
  float confidence_ = 0;
};

}  // namespace tactus::fw
