#include "firmware/app/device.h"

#include <utility>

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

Device::Work Device::Step() {
  if (std::exchange(console_has_turn_, false) && ServeConsole()) return Work::kConsole;
  if (const AudioBlock block = parts_.board.TakeAudio(); !block.samples.empty()) {
    ProcessFrame(block);
    console_has_turn_ = true;
    return Work::kHearing;
  }
  if (ServeConsole()) return Work::kConsole;
  if (ShowPicture()) return Work::kDrawing;
  return KeepButtonsChanges() ? Work::kKeeping : Work::kNone;
}

void Device::StartLights() {
  const SavedState& saved = parts_.store.saved();
  if (!saved.config) return;
  parts_.strip_refused = !parts_.board.ConfigureLeds(saved.config->strands());
  if (parts_.strip_refused) return;
  lights_.emplace(parts_.settings, *saved.config, &saved.map);
  parts_.lights.mapped = lights_->scene().layout.is_mapped();
  if (saved.config->button_pin == 0) return;
  parts_.board.WatchButton(static_cast<uint8_t>(saved.config->button_pin));
  button_.emplace(parts_.settings, parts_.store);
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
  if (button_) button_->Update(parts_.board.ButtonStayedDown());
  may_keep_ = button_.has_value();
  if (lights_) FollowWithLights();
  if (parts_.reboot) ++frames_awaiting_reboot_;
}

void Device::FollowWithLights() {
  // More than this waits only in a capture. Past a point the host is not reading, and fewer pictures would not help.
  constexpr size_t kMostWaitingBytes = 3000;
  constexpr size_t kMostFramesGivenToHost = 3;
  constexpr size_t kMostFramesHeldBack = 8;
  const bool host_lags = parts_.telemetry.output().size() > kMostWaitingBytes;
  const bool is_excused = std::exchange(had_other_work_, false);
  pacer_.OnFrame((picture_due_ || (host_lags && pacer_.extra_frames() < kMostFramesGivenToHost)) && !is_excused);
  LightsStatus& status = parts_.lights;
  status.pictures_late += picture_due_ ? 1 : 0;

  lights_->LeaveRoomForModel(parts_.listener.model().words().size_bytes());
  lights_->Follow(music(), kFrameSeconds);
  shows_test_pattern_ = parts_.test_pattern_frames > 0;
  if (shows_test_pattern_) --parts_.test_pattern_frames;
  status.frames_per_picture = lights_->frames_per_picture() + pacer_.extra_frames();
  picture_due_ = lights_->frames_undrawn() >= status.frames_per_picture + (host_lags ? kMostFramesHeldBack : 0);

  const Scene& scene = lights_->scene();
  status.look = lights_->look().name;
  status.planned_instructions = lights_->planned_instructions();
  status.bars = scene.bar.bars();
  status.beat_in_bar = scene.bar.sure() ? scene.bar.place() + 1 : 0;
  status.energy = scene.dynamics.energy();
}

bool Device::ServeConsole() {
  const bool worked = console_.Poll();
  had_other_work_ = had_other_work_ || console_.replying();
  if (worked && frames_awaiting_reboot_ < kRebootPatienceFrames) return true;
  if (parts_.reboot && (!console_.replying() || frames_awaiting_reboot_ >= kRebootPatienceFrames)) {
    parts_.board.Reboot(*parts_.reboot);
  }
  return false;
}

// A picture that finds the wire busy waits for it, and the next is not drawn until it has gone.
bool Device::ShowPicture() {
  const bool draws = picture_due_ && unsent_picture_.empty();
  if (draws) {
    picture_due_ = false;
    const std::optional<DeviceConfig>& config = parts_.store.saved().config;
    if (config) lights_->SetCustomPalette(config->palette);
    const float dimming = parts_.battery.dimming();
    unsent_picture_ = shows_test_pattern_ ? lights_->DrawTestPattern(dimming) : lights_->Draw(dimming);
    ++parts_.lights.pictures;
  }
  if (unsent_picture_.empty() || !parts_.board.ShowLeds(unsent_picture_)) return draws;
  unsent_picture_ = {};
  return true;
}

bool Device::KeepButtonsChanges() {
  if (!std::exchange(may_keep_, false) || console_.replying() || !button_->Keep()) return false;
  had_other_work_ = true;
  return true;
}

}  // namespace tactus::fw
