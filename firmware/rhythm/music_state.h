#pragma once

#include <cstdint>
#include <span>

namespace tactus::fw {

// What the device makes of the music after one frame: all that the lights and the telemetry know.
struct MusicState {
  float raw_level = 0;  // mean absolute sample after the hardware gain, 0 to 1
  float level = 0;      // normalised between `level_floor` and `level_peak`, 0 to 1
  float level_floor = 0;
  float level_peak = 0;
  uint8_t mic_gain = 0;  // the hardware gain wanted for the next frame

  float onset_strength = 0;  // the continuous signal that trackers follow
  float transient = 0;       // strength of an onset detected in this frame, else 0
  float bass_flux = 0;
  float mid_flux = 0;
  float high_flux = 0;

  bool beat = false;                // a beat falls between the end of this frame and the end of the next
  uint16_t beat_delay_samples = 0;  // how long after the end of this frame
  uint32_t beat_count = 0;
  uint8_t beat_in_bar = 0;  // of the latest beat: 1 is the downbeat, 0 unknown
  float bar_margin = 0;     // by how much that place beat the next best, in log odds
  float bpm = 0;
  float phase = 0;  // 0 on the beat, rising to 1
  float confidence = 0;
  float periodicity = 0;
  float beat_stability = 0;

  bool rhythm_active = false;
  float rhythm_strength = 0;  // 0 is organic motion, 1 locked to the beat
  float energy = 0;
  float pulse = 0;
  float onsets_per_second = 0;

  // The channels of audio/bands.h, whatever the microphone's gain. Valid until the next frame.
  std::span<const float> spectrum;
  // Evidence for each tempo, slow to fast, 0 to 1. Valid until the next frame; may be empty.
  std::span<const float> tempo_spectrum;
};

}  // namespace tactus::fw
