#pragma once

#include <cstdint>

#include "firmware/boards/nrf52840/audio_queue.h"

namespace tactus::fw::nrf {

// The PDM microphone at exactly 16 kHz, which is also the device's clock. The crystal must be running.
class Microphone {
 public:
  // Returns once the microphone has settled, at time zero.
  void Start();
  void OnInterrupt();

  static void SetGain(uint8_t gain);
  SampleTime Now() const;
  AudioQueue& queue() { return queue_; }

 private:
  AudioQueue queue_;
};

}  // namespace tactus::fw::nrf
