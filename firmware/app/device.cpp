#include "firmware/app/device.h"

namespace tactus::fw {
namespace {

// A host that has stopped reading must not hold up a reboot.
constexpr int kRebootPatienceFrames = 16;

}  // namespace

Device::Device(Board& board) : parts_(board) {
  parts_.ApplyMicGain();
  StartLights();
  Announce();
}

bool Device::Poll() {
  if (const AudioBlock block = parts_.board.TakeAudio(); !block.samples.empty()) {
    ProcessFrame(block);
    return true;
  }
  return console_.Poll() || RebootOnceReplied();
}

void Device::StartLights() {
  const std::optional<DeviceConfig>& config = parts_.store.saved().config;
  if (!config) return;
  parts_.strip_refused = !parts_.board.ConfigureLeds(config->strands());
  if (!parts_.strip_refused) lights_.emplace(parts_.settings, *config);
}

void Device::Announce() {
  parts_.telemetry.Say("=== TACTUS STARTUP ===");
  if (parts_.strip_refused) parts_.telemetry.Log(LogLevel::kError, "This board cannot drive the configured LEDs");
  if (parts_.SavedModelIsLost()) parts_.telemetry.Log(LogLevel::kError, "The saved model is lost; using the default");
  if (!parts_.configured()) parts_.telemetry.Say("!!! SAFE MODE - NO DEVICE CONFIG !!!");
  parts_.telemetry.Say("Ready.");
}

void Device::ProcessFrame(const AudioBlock& block) {
  if (parts_.clock.Advance(block.end) != 0) parts_.telemetry.Log(LogLevel::kWarn, "Audio overrun");
  const uint8_t recorded_gain = parts_.mic_gain;
  parts_.listener.Process(block.samples);
  parts_.ApplyMicGain();
  if (parts_.battery.Update()) parts_.telemetry.Log(LogLevel::kWarn, "Battery low: dimming the lights");
  parts_.telemetry.ReportFrame(block.samples, recorded_gain);
  ShowLights();
  if (parts_.reboot) ++frames_awaiting_reboot_;
}

void Device::ShowLights() {
  if (!lights_) return;
  const bool testing = parts_.test_pattern_frames > 0;
  if (testing) --parts_.test_pattern_frames;
  const float dimming = parts_.battery.dimming();
  const auto wire = testing ? lights_->RenderTestPattern(dimming) : lights_->Render(music(), kFrameSeconds, dimming);
  if (!wire.empty()) parts_.board.ShowLeds(wire);
}

bool Device::RebootOnceReplied() {
  if (!parts_.reboot || (console_.replying() && frames_awaiting_reboot_ < kRebootPatienceFrames)) return false;
  parts_.board.Reboot(*parts_.reboot);
  return false;
}

}  // namespace tactus::fw
