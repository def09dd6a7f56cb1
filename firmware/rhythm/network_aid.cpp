#include "firmware/rhythm/network_aid.h"

#include "firmware/rhythm/beat_gate.h"

namespace tactus::fw {
namespace {

constexpr float kNeuralTrackerChoice = kSettingTable[SettingName("tracker").index].Parse("neural").value();

// As the `onsetsource` setting lists them.
enum class OnsetSource { kFlux, kNeural, kBoth };

}  // namespace

void NetworkAid::Update(const Settings& settings, neural::Model model, const FrontEnd& front_end) {
  earlier_onset_ = activation_.onset;
  const bool needed = settings.Number("tracker") == kNeuralTrackerChoice || settings.IsOn("onsetsource") ||
                      settings.IsOn("flashfilter") ||
                      static_cast<GateKind>(settings.Whole("beatgate")) == GateKind::kNetwork;
  if (needed && front_end.awake()) {
    if (!network_) network_.emplace(model);
    activation_ = network_->Update(front_end);
  } else {
    network_.reset();
    activation_ = {};
  }
}

void NetworkAid::PushOnset(const Settings& settings, const FrontEnd& front_end, OnsetHistory& onsets) const {
  const auto source = static_cast<OnsetSource>(settings.Whole("onsetsource"));
  const float share = source == OnsetSource::kFlux ? 0 : source == OnsetSource::kNeural ? 1 : 0.5F;
  // The onsets between beats help a tracker to tell the tempo from its neighbours. Compressed as the flux is.
  const float heard = 0.5F * Sqrt(activation_.beat + 0.25F * activation_.onset);
  onsets.Push(settings, Lerp(front_end.onset_strength(), heard, share),
              Lerp(FrontEnd::kDelayFrames, NeuralActivation::kDelayFrames, share));
}

// The network may answer a frame before or after the flux, so a doubtful transient waits for one more.
float NetworkAid::FilterFlash(const Settings& settings, float transient) {
  const bool confirmed = Max(activation_.onset, earlier_onset_) >= settings.Number("flashfilter");
  const float waiting = unconfirmed_transient_;
  unconfirmed_transient_ = confirmed ? 0 : transient;
  return confirmed ? Max(transient, waiting) : 0;
}

}  // namespace tactus::fw
