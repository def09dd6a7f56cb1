#pragma once

namespace tactus {

// What a connected device can do. Code outside harness/device asks this, and never which firmware it runs. What
// holds for one setting alone is in its SettingInfo. The defaults describe a device that can do the least.
struct Capabilities {
  bool answers_pings = false;       // else its clock is fitted to the arrivals of its own lines
  bool resets_tracker = false;      // else only silence makes it let go of a tempo
  bool locks_gain = false;          // else its microphone's gain is out of our hands
  bool reports_gain_lock = false;   // else a lock cannot be told from a gain that happens to rest
  bool saves_settings = false;      // it has a command that makes its settings outlast a restart
  bool shows_flash = false;         // it can say what the next boot will load
  bool captures_audio = false;      // it can send its microphone's samples
  bool loads_models = false;        // it can be sent a model, and told which to listen with
  bool needs_dtr_held = false;      // its port may stay mute once DTR has dropped
  bool prints_values_whole = true;  // else a value that looks right may differ in a decimal that is not printed
  // The step in which it reports the microphone's mean level, where full scale is 1. It is 0 for a device that sends
  // the exact peak of each millisecond.
  double level_step = 0;
  // How long after a `set` it may still write its flash unasked; 0 if it never does.
  double autosave_delay_s = 0;
  // Its defaults and its settings version are those of this project's source, which a promotion changes.
  bool has_our_defaults = false;
  bool reports_image_id = false;             // its build is the id that is stamped into its image
  bool keeps_config_through_update = false;  // to another image of the same dialect
  bool fills_in_config = false;              // else a device config needs the keys that only other firmware reads
};

}  // namespace tactus
