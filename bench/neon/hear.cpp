// Runs the default tracker on 16-bit samples from standard input, and prints a digest of every frame's result.

#include <array>
#include <bit>
#include <cinttypes>
#include <cstdio>

#include "firmware/rhythm/listener.h"

int main() {
  namespace fw = tactus::fw;
  static const fw::Settings settings;
  static fw::Listener listener(settings);
  listener.LockGain(fw::kUnityMicGain);
  uint64_t digest = 0;
  for (std::array<int16_t, fw::kFrameSamples> frame{}; std::fread(frame.data(), sizeof frame, 1, stdin) == 1;) {
    const fw::MusicState& music = listener.Process(frame);
    for (const float reading : {music.bpm, music.phase, music.confidence, music.periodicity, music.transient,
                                music.onset_strength, static_cast<float>(music.beat_in_bar)}) {
      digest = digest * 1000003 + std::bit_cast<uint32_t>(reading);
    }
  }
  std::printf("%" PRIu32 " beats, digest %016" PRIx64 "\n", listener.state().beat_count, digest);
}
