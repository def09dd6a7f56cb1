#pragma once

#include <optional>

#include "firmware/audio/front_end.h"
#include "firmware/rhythm/neural/neural_activation.h"
#include "firmware/rhythm/onset_history.h"
#include "firmware/settings/settings.h"

namespace tactus::fw {

// Runs the network while there is sound and anything needs it: the gate, the neural tracker, another tracker's onset
// signal, or the flash filter.
class NetworkAid {
 public:
  void Update(const Settings& settings, neural::Model model, const FrontEnd& front_end);
  // Instead of Update: takes this frame's activation from one that has heard the same sound.
  void Adopt(const NetworkAid& other) {
    earlier_onset_ = activation_.onset;
    activation_ = other.activation_;
  }

  // Zeros while the network is not running.
  const Activation& activation() const { return activation_; }
  // Pushes this frame of the signal that `onsetsource` names.
  void PushOnset(const Settings& settings, const FrontEnd& front_end, OnsetHistory& onsets) const;
  // The detectors' transient, unless `flashfilter` finds that the network heard no onset there. Call once a frame.
  float FilterFlash(const Settings& settings, float transient);

 private:
  std::optional<NeuralActivation> network_;
  Activation activation_;
  float earlier_onset_ = 0;
  float unconfirmed_transient_ = 0;
};

}  // namespace tactus::fw
