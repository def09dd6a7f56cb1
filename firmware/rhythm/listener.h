#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "firmware/audio/front_end.h"
#include "firmware/audio/onsets/ensemble.h"
#include "firmware/base/text_writer.h"
#include "firmware/rhythm/bar_counter.h"
#include "firmware/rhythm/beat_clock.h"
#include "firmware/rhythm/beat_gate.h"
#include "firmware/rhythm/light_drive.h"
#include "firmware/rhythm/music_state.h"
#include "firmware/rhythm/network_aid.h"
#include "firmware/rhythm/onset_history.h"
#include "firmware/rhythm/tracker_slot.h"
#include "firmware/settings/settings.h"

namespace tactus::fw {

// All of the device's hearing: microphone samples in, MusicState out. It keeps no clock, so nothing in it can wrap but
// the beat count. Each frame must have been recorded at the state().mic_gain that held before it was processed.
class Listener {
 public:
  // `settings` and `model` must outlive the listener. Changes to the settings take effect in the next frame.
  explicit Listener(const Settings& settings, neural::Model model = {});

  // As at boot, but for a gain lock.
  void Reset() { Reset(model_); }
  void Reset(neural::Model model);
  neural::Model model() const { return model_; }

  // `frame` holds kFrameSamples samples.
  const MusicState& Process(std::span<const int16_t> frame);
  // Instead of Process, in every frame: the same result, from the frame that `leader` has just processed, without
  // analysing it again. The two must agree on the model and on every setting that acts before Stage::kDecision.
  const MusicState& ProcessAfter(const Listener& leader);
  const MusicState& state() const { return state_; }

  // Changes state().mic_gain at once. Gains above 80 are taken as 80.
  void LockGain(uint8_t gain);
  void UnlockGain() { front_end_.microphone().gain_control().Unlock(); }
  std::optional<uint8_t> gain_lock() const { return front_end_.microphone().gain_control().lock(); }

  // Answers `show TOPIC`; false when neither the listener nor the selected tracker knows the topic.
  bool Show(std::string_view topic, TextWriter& out) const;
  // Call after each frame. Writes the tracker's debug lines, if its settings ask for any.
  void WriteDebug(TextWriter& out) const;

 private:
  const MusicState& Decide(const FrontEnd& front_end);
  BeatEstimate Track(const FrontEnd& front_end, float transient);
  void ReportSound(const FrontEnd& front_end, float transient);
  void ReportBeat(const FrontEnd& front_end, const BeatEstimate& estimate);
  uint8_t CountBar(const FrontEnd& front_end, bool tick);
  void ShowBeat(TextWriter& out) const;

  const Settings* settings_;
  neural::Model model_;
  FrontEnd front_end_;
  NetworkAid network_;
  OnsetEnsemble ensemble_;
  OnsetHistory onsets_;
  TrackerSlot slot_;
  BeatClock clock_;
  BarCounter bars_;
  BeatGate gate_;
  LightDrive light_drive_;
  MusicState state_;
  bool tracking_ = false;
};

}  // namespace tactus::fw
