// sources: firmware/app/*.cpp firmware/base/*.cpp firmware/boards/host/*.cpp firmware/console/*.cpp
// sources: firmware/audio/*.cpp firmware/audio/*/*.cpp firmware/rhythm/*.cpp firmware/rhythm/*/*.cpp
// sources: firmware/light/*.cpp firmware/light/*/*.cpp firmware/settings/*.cpp firmware/platform/*.cpp
// sources: firmware/rhythm/*/*/*.cpp

#include <array>
#include <cstdlib>
#include <string_view>

#include "firmware/boards/host/hosted_device.h"
#include "firmware/platform/build_id.h"

const char tactus::fw::kBuildStamp[] = "TACTUS_BUILD_ID=000000000000";
const char tactus::fw::kCommitStamp[] = "TACTUS_COMMIT=";
const int64_t tactus::fw::kCommitTime = 0;

// Types the input a line at a time, with a frame of noise after each, and then expects the console to answer.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  tactus::fw::HostedDevice device;
  tactus::fw::Random noise;
  std::array<float, tactus::fw::kFrameSamples> frame{};
  for (std::string_view rest(reinterpret_cast<const char*>(data), size); !rest.empty();) {
    device.Type(tactus::fw::TakeUntil(rest, '\n'));
    device.Type("\n");
    for (float& sample : frame) sample = noise.Between(-0.1F, 0.1F);
    device.Hear(frame);
    const std::string output = device.TakeOutput();
    if (!output.empty() && !output.ends_with("\r\n")) std::abort();
  }
  if (!device.Ask("ping 1").starts_with(R"({"type":"PONG","id":1,)")) std::abort();
  return 0;
}
