#include "harness/simulation/room/room.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "firmware/base/vectorised.h"
#include "harness/base/random.h"

namespace tactus {
namespace {

// Mutually prime, and longer than a frame, so that a whole frame can go round at once.
constexpr std::array<size_t, 8> kEchoDelaySamples = {283, 379, 457, 569, 673, 787, 919, 1087};
// A line moves along its buffer for this long before it is copied back to the start.
constexpr size_t kEchoSlackSamples = 4 * fw::kFrameSamples;
constexpr double kPresenceHz = 2500;
// Keeps decaying tails out of the denormal range, where arithmetic is many times slower.
constexpr float kDenormalGuard = 1e-18F;

double RadiansPerSample(double frequency_hz) { return 2 * std::numbers::pi * frequency_hz / fw::kSampleRateHz; }

// One stage of the fast Hadamard transform.
template <size_t Stride, size_t Size>
void MixPairs(std::array<float, Size>& values) {
  for (size_t pair = 0; pair < Size / 2; ++pair) {
    const size_t first = pair / Stride * 2 * Stride + pair % Stride;
    const float sum = values[first] + values[first + Stride];
    values[first + Stride] = values[first] - values[first + Stride];
    values[first] = sum;
  }
}

}  // namespace

float FromDecibels(double decibels) { return static_cast<float>(std::pow(10, decibels / 20)); }

float Room::Biquad::Filter(float input) {
  const float output = b0 * input + state1;
  state1 = (b1 * input + state2) - a1 * output;
  state2 = (b2 * input + kDenormalGuard) - a2 * output;
  return output;
}

Room::Biquad Room::HighPass(double corner_hz) {
  const auto cosine = static_cast<float>(std::cos(RadiansPerSample(corner_hz)));
  const auto alpha = static_cast<float>(std::sin(RadiansPerSample(corner_hz)) / std::numbers::sqrt2);
  const float scale = 1 / (1 + alpha);
  const float outer = scale * (1 + cosine) / 2;
  return {outer, -2 * outer, outer, scale * -2 * cosine, scale * (1 - alpha)};
}

Room::Biquad Room::Peak(double centre_hz, double gain_db) {
  const auto cosine = static_cast<float>(std::cos(RadiansPerSample(centre_hz)));
  const auto alpha = static_cast<float>(std::sin(RadiansPerSample(centre_hz)) / 2);
  const float root_gain = FromDecibels(gain_db / 2);
  const float scale = 1 / (1 + alpha / root_gain);
  return {scale * (1 + alpha * root_gain), scale * -2 * cosine, scale * (1 - alpha * root_gain), scale * -2 * cosine,
          scale * (1 - alpha / root_gain)};
}

Room::Room(const RoomKind& kind, uint64_t noise_seed)
    : is_wire_(kind.is_wire()),
      speaker_gain_(FromDecibels(kind.speaker_gain_db)),
      speaker_low_(HighPass(kind.speaker_low_hz)),
      speaker_presence_(Peak(kPresenceHz, kind.speaker_presence_db)),
      noise_(noise_seed),
      noise_rms_(FromDecibels(kind.noise_dbfs)) {
  Random starts(SubSeed(noise_seed, "ambience"));
  const auto one_of = [&](const SoundChoice& sounds) {
    return sounds[sounds.size() > 1 ? starts.Below(sounds.size()) : 0];
  };
  for (const auto& [loops, level_db] : kind.ambience) {
    const auto loop = one_of(loops);
    // The music that sets the level is the direct sound and its reverberation together.
    const float reverb = kind.is_wire() || !kind.responses.empty() ? 0 : FromDecibels(kind.reverb_db);
    const float music_rms = FromDecibels(kTypicalMusicDbfs) * speaker_gain_ * std::hypot(1.0F, reverb);
    ambience_.push_back({loop, starts.Below(loop->size()), music_rms * FromDecibels(level_db)});
  }
  if (!kind.responses.empty()) measured_.emplace(*one_of(kind.responses));
  if (is_wire_ || measured_) return;
  double energy_kept = 0;  // on one trip round
  for (size_t i = 0; i < kEchoPaths; ++i) {
    const float gain =
        FromDecibels(-60.0 * static_cast<double>(kEchoDelaySamples[i]) / fw::kSampleRateHz / kind.reverb_s);
    paths_[i] = {std::vector<float>(kEchoDelaySamples[i] + kEchoSlackSamples), gain};
    energy_kept += gain * gain / kEchoPaths;
  }
  reverb_gain_ = FromDecibels(kind.reverb_db) * static_cast<float>(std::sqrt((1 - energy_kept) / energy_kept));
}

TACTUS_VECTORISED
const RoomSound& Room::Play(std::span<const float> music, float volume) {
  const float gain = volume * speaker_gain_;
  const auto end =
      std::ranges::transform(music, sound_.direct.begin(), [&](float sample) { return sample * gain; }).out;
  std::fill(end, sound_.direct.end(), 0.0F);
  sound_.diffuse = {};
  if (measured_) {
    measured_->Filter(sound_.direct);
  } else if (!is_wire_) {
    Colour();
    Reverberate();
  }
  if (!is_wire_) AddNoise();
  AddAmbience();
  return sound_;
}

void Room::Colour() {
  Biquad low = speaker_low_;  // copies stay in registers
  Biquad presence = speaker_presence_;
  for (float& sample : sound_.direct) sample = presence.Filter(low.Filter(sample));
  speaker_low_ = low;
  speaker_presence_ = presence;
}

// A feedback delay network whose paths are mixed by a Hadamard matrix, which loses no energy.
void Room::Reverberate() {
  constexpr float kWallDamping = 0.08F;
  constexpr float kMixScale = 0.35355339F;  // 1 / sqrt(kEchoPaths)
  std::array<float*, kEchoPaths> oldest{};
  std::array<float, kEchoPaths> gains{};
  for (size_t path = 0; path < kEchoPaths; ++path) {
    auto& [line, gain] = paths_[path];
    if (echo_start_ == kEchoSlackSamples) std::shift_left(line.begin(), line.end(), kEchoSlackSamples);
    oldest[path] = &line[echo_start_ % kEchoSlackSamples];
    gains[path] = gain;
  }
  echo_start_ = echo_start_ % kEchoSlackSamples + fw::kFrameSamples;
#pragma GCC ivdep
  for (size_t i = 0; i < fw::kFrameSamples; ++i) {
    std::array<float, kEchoPaths> arriving{};
    for (size_t path = 0; path < kEchoPaths; ++path)
      arriving[path] = gains[path] * (oldest[path][i] + kWallDamping * (oldest[path][i + 1] - oldest[path][i]));
    MixPairs<1>(arriving);
    MixPairs<2>(arriving);
    MixPairs<4>(arriving);
    sound_.diffuse[i] = reverb_gain_ * arriving.back();
    for (size_t path = 0; path < kEchoPaths; ++path)
      oldest[path][kEchoDelaySamples[path] + i] = kMixScale * (arriving[path] + sound_.direct[i]) + kDenormalGuard;
  }
}

// Most of a room's noise is rumble; the rest is broadband.
void Room::AddNoise() {
  constexpr float kRumbleKept = 0.9F;
  constexpr float kRumbleInput = 0.38F;
  constexpr float kBroadband = 0.25F;
  SoundFrame white{};
  noise_.AddTo(white, noise_rms_);
  float rumble = rumble_;
  for (size_t i = 0; i < fw::kFrameSamples; ++i) {
    rumble = kRumbleKept * rumble + kRumbleInput * white[i];
    sound_.diffuse[i] += rumble + kBroadband * white[i];
  }
  rumble_ = rumble;
}

void Room::AddAmbience() {
  for (auto& [loop, position, gain] : ambience_) {
    for (float& sample : sound_.diffuse) {
      sample += gain * (*loop)[position];
      if (++position == loop->size()) position = 0;
    }
  }
}

}  // namespace tactus
