#pragma once

// Sound and set-up for tests of the firmware on the host board.

#include <array>
#include <cmath>
#include <string>
#include <vector>

#include "firmware/boards/host/hosted_device.h"
#include "tests/support/paths.h"

namespace tactus::testing {

using SoundFrame = std::array<float, fw::kFrameSamples>;

// A drum at 120 BPM.
inline SoundFrame DrumFrame(int index) {
  constexpr int kBeatSamples = 8000;
  SoundFrame frame{};
  fw::Random noise(index);
  int age = (index * static_cast<int>(frame.size())) % kBeatSamples;
  for (float& sample : frame) {
    const auto t = static_cast<float>(age++ % kBeatSamples);
    sample = 0.1F * std::exp(-t / 700) * (std::sin(0.04F * t) + noise.Between(-0.5F, 0.5F));
  }
  return frame;
}

inline void PlayDrum(fw::HostedDevice& device, int frames, int first_frame = 0) {
  for (int frame = 0; frame < frames; ++frame) device.Hear(DrumFrame(first_frame + frame));
}

inline void PlaySilence(fw::HostedDevice& device, int frames) {
  for (int frame = 0; frame < frames; ++frame) device.Hear(SoundFrame{});
}

inline std::string KnownDeviceConfig(const std::string& name) {
  const std::string text = ReadText(SourceDir() / "deploy/devices" / (name + ".json"));
  return text.substr(0, text.find('\n'));
}

inline void ConfigureDevice(fw::HostedDevice& device, const std::string& config_json) {
  ASSERT_TRUE(device.Ask("device upload " + config_json).starts_with("✓"));
  device.Ask("reboot");
}

// Fails the test unless the last line is whole.
inline std::vector<std::string> ConsoleLines(const std::string& output) {
  std::vector<std::string> lines;
  size_t start = 0;
  for (size_t end = 0; (end = output.find("\r\n", start)) != std::string::npos; start = end + 2) {
    lines.push_back(output.substr(start, end - start));
  }
  EXPECT_EQ(output.substr(start), "");
  return lines;
}

// The number after "key": in JSON text.
inline double NumberAfterKey(const std::string& json, const std::string& key) {
  const size_t at = json.find('"' + key + "\":");
  EXPECT_NE(at, std::string::npos) << key << " in " << json;
  return at == std::string::npos ? NAN : std::stod(json.substr(at + key.size() + 3));
}

}  // namespace tactus::testing
