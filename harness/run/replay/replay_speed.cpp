#include "harness/run/replay/replay_speed.h"

#include <algorithm>
#include <cmath>
#include <ctime>

#include "firmware/audio/gain_control.h"
#include "harness/base/parallel.h"
#include "harness/base/random.h"
#include "harness/rig/replay/flac.h"
#include "harness/rig/replay/hosted_settings.h"
#include "harness/rig/replay/replayer.h"

namespace tactus {
namespace {

// Scoring and storing a take, beside replaying it.
constexpr double kReplayOverhead = 1.1;

// A drum at 120 BPM: a tracker has less to do when there is no beat.
CapturedSound DrumSound(size_t frames) {
  constexpr size_t kBeatSamples = fw::kSampleRateHz / 2;
  Random random(1);
  std::vector<int16_t> samples(frames * fw::kFrameSamples);
  for (size_t i = 0; i < samples.size(); ++i) {
    const auto age = static_cast<double>(i % kBeatSamples);
    samples[i] = static_cast<int16_t>((200 + 8000 * std::exp(-age / 700)) * random.Uniform(-1, 1));
  }
  const SoundPiece piece{EncodeFlac(samples), std::string(frames, static_cast<char>(fw::kBootMicGain))};
  return {0, {}, frames, 1, [piece](size_t) { return SoundPiece(piece); }};
}

double ThreadCpuSeconds() {
  timespec now{};
  ::clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

}  // namespace

double EstimateReplaySeconds(const Setup& setup, std::span<const Candidate> typical) {
  constexpr double kEmulatedSpeed = 3;   // times real time
  constexpr double kProgramSpeed = 100;  // a guess
  if (typical.empty()) return 0;
  const double sound_s =
      MeanWindowSeconds(setup.tracks) * static_cast<double>(setup.devices.size()) / static_cast<double>(ThreadCount());
  if (TestsOtherFirmware(setup.spec)) {
    const double emulated_share = static_cast<double>(setup.images.size()) / static_cast<double>(typical.size());
    return sound_s * (emulated_share / kEmulatedSpeed + (1 - emulated_share) / kProgramSpeed);
  }
  std::vector<fw::Settings> configurations(std::min(typical.size(), kMostListenersInAReplay));
  for (size_t i = 0; i < configurations.size(); ++i) configurations[i] = HostedSettings(typical[i].settings);
  constexpr size_t kTimedFrames = 400;
  const CapturedSound sound = DrumSound(kTimedFrames);
  const double start_s = ThreadCpuSeconds();
  Replay(sound, configurations, {0, sound.duration_s()});
  const double heard_s = sound.duration_s() * static_cast<double>(configurations.size());
  const double cpu_per_second = kReplayOverhead * (ThreadCpuSeconds() - start_s) / heard_s;
  return cpu_per_second * sound_s;
}

}  // namespace tactus
