#pragma once

#include <gmock/gmock.h>

#include <filesystem>
#include <string>
#include <vector>

#include "harness/audio/audio.h"
#include "harness/base/random.h"
#include "tests/support/process.h"

namespace tactus::testing {

// Noise that is the same for one name, and another sound for another.
inline std::string SongNamed(std::string_view name, double seconds = 10, int sample_rate_hz = 1000) {
  Audio audio{sample_rate_hz, std::vector<float>(SamplesIn(seconds, sample_rate_hz))};
  Random random(SubSeed(1, name));
  for (float& sample : audio.samples) sample = static_cast<float>(random.Below(1000)) / 4000;
  return EncodeWav(audio);
}

inline void Ffmpeg(const std::string& from, std::vector<std::string> options, const std::string& to) {
  std::filesystem::create_directories(std::filesystem::path(to).parent_path());
  options.insert(options.begin(), {"/usr/bin/ffmpeg", "-nostdin", "-y", "-v", "error", "-i", from});
  options.push_back(to);
  const Finished run = Process(options).Wait();
  ASSERT_EQ(run.status, 0) << run.err;
}

}  // namespace tactus::testing
