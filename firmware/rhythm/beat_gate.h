#pragma once

// Decides, for every tracker, whether there is music with a beat to show. Sounds must be struck, unless noise hides
// that and the network is sure of a rhythm. A sequential test (Page's cumulative sum, 1954) must also find that they
// are rhythm and not talk or clatter. It sums two kinds of evidence: that the sound repeats more than by chance, and
// that the network knows it for rhythm. Clear drums pass in a second or two, and doubtful music takes longer.

#include <cstdint>

#include "firmware/audio/front_end.h"
#include "firmware/rhythm/neural/verdict.h"
#include "firmware/rhythm/strike_gate.h"
#include "firmware/settings/settings.h"

namespace tactus::fw {

// As the `beatgate` setting lists them. Each includes those before it.
enum class GateKind : uint8_t { kStrikes, kRepetition, kNetwork };

class BeatGate {
 public:
  // Call once a frame. `verdict` is null when the network has given none, and `period_frames` 0 when there is no tempo.
  // `confidence` is the tracker's.
  void Update(const Settings& settings, const FrontEnd& front_end, const neural::Verdict* verdict, float period_frames,
              float confidence);

  bool open() const { return open_; }
  // The drums have stopped, though the music has not.
  bool in_lull() const { return strikes_.in_lull(); }
  // The test's sum. The gate opens when this reaches `gatemargin`, and closes at 0.
  float evidence() const { return evidence_; }

 private:
  float EvidenceASecond(float significance, float margin, float confidence) const;
  bool NetworkVouches(float significance) const;

  StrikeGate strikes_;
  float rhythmic_log_odds_ = 0;
  float musical_log_odds_ = 0;
  float evidence_ = 0;
  float usual_log_odds_ = 0;
  float notes_share_ = 0;
  float sounding_s_ = 0;
  bool convinced_ = false;
  bool open_ = false;
};

}  // namespace tactus::fw
