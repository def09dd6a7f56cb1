#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "firmware/console/telemetry.h"
#include "firmware/platform/audio_clock.h"
#include "firmware/platform/battery_monitor.h"
#include "firmware/platform/board.h"
#include "firmware/rhythm/listener.h"
#include "firmware/rhythm/model_store.h"
#include "firmware/settings/settings_store.h"

namespace tactus::fw {

// What the lights are doing, as of the last frame.
struct LightsStatus {
  std::string_view look;  // empty while they are off
  bool mapped = false;
  size_t planned_instructions = 0;  // of one picture
  size_t frames_per_picture = 0;
  uint32_t pictures = 0;
  uint32_t pictures_late = 0;  // frames that came while a picture was still to be drawn
  uint32_t bars = 0;
  int beat_in_bar = 0;  // 0 while they are unsure
  float energy = 0;
};

// The parts of a device that console commands act on.
struct Subsystems {
  explicit Subsystems(Board& hardware) : board(hardware), clock(hardware.Now()) {}
  Subsystems(const Subsystems&) = delete;
  Subsystems& operator=(const Subsystems&) = delete;

  void ApplyMicGain() {
    mic_gain = listener.state().mic_gain;
    board.SetMicGain(mic_gain);
  }

  void ForgetAllHeard() { ListenAfresh(listener.model()); }
  void UseModel(neural::Model model) {
    models.NoteUse(model.id());
    if (model.words().data() != listener.model().words().data()) ListenAfresh(model);
  }
  void ListenAfresh(neural::Model model) {
    listener.Reset(model);
    ApplyMicGain();
    telemetry.RestartTimers();
  }

  // What the next boot will listen with: the firmware's own, unless another is saved and still whole.
  neural::Model SavedModel() const {
    return models.Find(store.saved().model_id.value_or(neural::Model().id())).value_or(neural::Model());
  }
  bool SavedModelIsLost() const { return store.saved().model_id && !models.Find(*store.saved().model_id); }

  bool configured() const { return store.saved().config && !strip_refused; }

  Board& board;
  AudioClock clock;
  SettingsStore store{board.flash()};
  ModelStore models{board.flash()};
  Settings settings = store.saved().settings;
  BatteryMonitor battery{board, store.saved().config.value_or(DeviceConfig())};
  Listener listener{settings, SavedModel()};
  Telemetry telemetry{listener, clock, battery};
  uint8_t mic_gain = 0;              // of the block now being recorded
  bool strip_refused = false;        // the board cannot drive the LEDs that the saved config describes
  uint32_t test_pattern_frames = 0;  // for which the LEDs still show it
  LightsStatus lights;
  PixelMap offered_map;  // by `device map`, for the config that follows
  std::optional<RebootTarget> reboot;
};

}  // namespace tactus::fw
