#pragma once

#include "firmware/audio/front_end.h"
#include "firmware/base/math.h"
#include "firmware/rhythm/neural/features.h"
#include "firmware/rhythm/neural/network.h"
#include "firmware/rhythm/tracker.h"

namespace tactus::fw {

// From the front end's spectrum to the network's outputs. Call it for every frame.
class NeuralActivation {
 public:
  // An activation peaks in the frame that ends this long after the sound.
  static constexpr float kDelayFrames = 1.25F;

  explicit NeuralActivation(neural::Model model = {}) : network_(model) {}

  Activation Update(const FrontEnd& front_end) {
    features_.Update(front_end.microphone(), front_end.spectrum(), values_);
    const auto [beat, downbeat, onset] = network_.Update(values_);
    return {Sigmoid(beat), Sigmoid(downbeat), Sigmoid(onset), network_.verdict(), values_, features_.notes()};
  }

 private:
  neural::Features features_;
  neural::Features::Values values_{};
  neural::Network network_;
};

}  // namespace tactus::fw
