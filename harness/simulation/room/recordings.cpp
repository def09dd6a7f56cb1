#include "harness/simulation/room/recordings.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <utility>

#include "firmware/base/time.h"
#include "harness/audio/audio.h"
#include "harness/base/errors.h"
#include "harness/base/text.h"
#include "harness/library/audio_files.h"

namespace tactus {
namespace {

constexpr double kLongestResponseS = 20;
constexpr double kShortestNoiseS = 3;  // a shorter loop would itself be a beat
constexpr double kMostNoiseS = 600;
constexpr size_t kLoopFadeSamples = fw::kSampleRateHz / 10;
constexpr double kSilentEnergy = 1e-12;

double EnergyOf(std::span<const float> sound) {
  return std::inner_product(sound.begin(), sound.end(), sound.begin(), 0.0);
}

std::vector<float> ReadStartOf(const std::filesystem::path& path, double most_s, std::string_view flag) {
  struct Enough : std::exception {};
  const size_t most = SamplesIn(most_s, fw::kSampleRateHz);
  std::vector<float> sound;
  try {
    StreamAudio(path, fw::kSampleRateHz, [&](std::span<const float> block) {
      sound.insert(sound.end(), block.begin(), block.end());
      if (sound.size() > most) throw Enough();
    });
  } catch (const Enough&) {
    sound.resize(most + 1);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{} {}", flag, error.what()));
  }
  if (!(EnergyOf(sound) > kSilentEnergy)) throw InputError(fmt::format("{} {}: it is silent", flag, path.string()));
  return sound;
}

// Most of music's power lies between about 60 and 600 Hz, so that is where a response's gain matters.
double GainForMusic(std::vector<float> response) {
  const auto weighed_energy = [](std::vector<float> sound) {
    constexpr float kBelow600Hz = 0.21F, kBelow60Hz = 0.023F;
    sound.resize(sound.size() + fw::kFrameSamples);
    float low = 0, lowest = 0;
    for (float& sample : sound) {
      low += kBelow600Hz * (sample - low);
      lowest += kBelow60Hz * (low - lowest);
      sample = low - lowest;
    }
    return EnergyOf(sound);
  };
  return std::sqrt(weighed_energy(std::move(response)) / weighed_energy({1}));
}

}  // namespace

std::vector<std::filesystem::path> ListRecordings(const std::filesystem::path& path, std::string_view flag) {
  std::error_code unreadable;
  if (!std::filesystem::is_directory(path, unreadable)) return {path};
  std::vector<std::filesystem::path> files = ListAudioFiles(path);
  if (files.empty()) throw InputError(fmt::format("{} {}: there is no audio in this folder", flag, path.string()));
  return files;
}

std::shared_ptr<const std::vector<float>> ReadImpulseResponse(const std::filesystem::path& path) {
  constexpr double kMostLateEnergy = 0.25;
  std::vector<float> response = ReadStartOf(path, kLongestResponseS, "--room");
  const auto refuse = [&](std::string_view why) {
    throw InputError(fmt::format(
        "--room {}: {}, so it is not an impulse response. For a recording of noise, use --noise", path.string(), why));
  };
  if (response.size() > SamplesIn(kLongestResponseS, fw::kSampleRateHz))
    refuse(fmt::format("it is longer than {} s", kLongestResponseS));

  response = FromDirectSound(std::move(response));
  if (response.size() > fw::kSampleRateHz &&
      EnergyOf(std::span(response).last(response.size() / 2)) > kMostLateEnergy * EnergyOf(response)) {
    refuse("it does not die away");
  }
  const auto gain = static_cast<float>(GainForMusic(response));
  for (float& sample : response) sample /= gain;
  return std::make_shared<const std::vector<float>>(std::move(response));
}

std::vector<float> FromDirectSound(std::vector<float> response) {
  constexpr float kDirectSoundOfPeak = 0.2F;
  constexpr std::ptrdiff_t kLeadInSamples = 8;  // resampling spreads the direct sound a little
  const float peak = std::abs(std::ranges::max(response, {}, [](float sample) { return std::abs(sample); }));
  const auto direct =
      std::ranges::find_if(response, [&](float sample) { return std::abs(sample) >= kDirectSoundOfPeak * peak; });
  response.erase(response.begin(), direct - std::min(kLeadInSamples, direct - response.begin()));
  return response;
}

std::shared_ptr<const std::vector<float>> ReadNoise(const std::filesystem::path& path) {
  std::vector<float> sound = ReadStartOf(path, kMostNoiseS, "--noise");
  if (sound.size() < SamplesIn(kShortestNoiseS, fw::kSampleRateHz)) {
    throw InputError(fmt::format("--noise {}: it is shorter than {} s, and repeating it would make a beat",
                                 path.string(), kShortestNoiseS));
  }
  return MakeLoop(std::move(sound));
}

std::vector<float> ReadShortNoise(const std::filesystem::path& path) {
  constexpr double kLongestShortNoiseS = 15;
  return ReadStartOf(path, kLongestShortNoiseS, "--noise");
}

double HeldBackShareOf(double duration_s) {
  constexpr double kHeldBackShare = 0.2;
  return kHeldBackShare * duration_s > kShortestNoiseS + 1 ? kHeldBackShare : 0;
}

RecordingRole RoleOfRecording(const std::filesystem::path& path) {
  const std::string folder = Lowercase(path.parent_path().filename().string());
  if (folder == "speakers") return RecordingRole::kSpeaker;
  if (folder == "voices") return RecordingRole::kVoice;
  return folder == "effects" ? RecordingRole::kEffect : RecordingRole::kWhole;
}

std::shared_ptr<const std::vector<float>> MakeLoop(std::vector<float> sound) {
  // A microphone's offset is no sound, and must not count towards the level.
  const auto offset =
      static_cast<float>(std::accumulate(sound.begin(), sound.end(), 0.0) / static_cast<double>(sound.size()));
  for (float& sample : sound) sample -= offset;
  const size_t length = sound.size() - kLoopFadeSamples;
  for (size_t i = 0; i < kLoopFadeSamples; ++i) {
    const float share = static_cast<float>(i) / kLoopFadeSamples;
    sound[i] = std::sqrt(share) * sound[i] + std::sqrt(1 - share) * sound[length + i];
  }
  sound.resize(length);
  const auto rms = static_cast<float>(std::sqrt((EnergyOf(sound) + kSilentEnergy) / static_cast<double>(length)));
  for (float& sample : sound) sample /= rms;
  return std::make_shared<const std::vector<float>>(std::move(sound));
}

}  // namespace tactus
