#pragma once

#include <cstddef>
#include <cstdint>

#include "firmware/platform/button.h"
#include "firmware/settings/settings_store.h"

namespace tactus::fw {

// What the button does: a press goes on to the next look, and a hold steps the brightness. Once it has been left alone
// for a moment, the settings that it changed are kept in flash, and no others.
class ButtonControl {
 public:
  ButtonControl(Settings& settings, SettingsStore& store) : settings_(settings), store_(store) {}

  // Once a frame.
  void Update(bool held);
  // One step of keeping the changes, if it is time; else false. Not while a command is using the store.
  bool Keep();

 private:
  void ChooseNextLook();
  void StepBrightness();

  Settings& settings_;
  SettingsStore& store_;
  Button button_;
  float dimmer_before_hold_ = 1;
  uint32_t frames_left_alone_ = 0;
  bool look_unkept_ = false;
  bool dimmer_unkept_ = false;
  int attempts_left_ = 0;
};

}  // namespace tactus::fw
