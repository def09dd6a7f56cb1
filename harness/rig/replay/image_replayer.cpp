#include "harness/rig/replay/image_replayer.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "firmware/audio/gain_control.h"
#include "firmware/base/time.h"
#include "harness/base/errors.h"
#include "harness/device/collector.h"
#include "harness/device/device_client.h"
#include "harness/device/device_error.h"
#include "harness/simulation/chip/emulated_device.h"
#include "harness/simulation/virtual_link.h"

namespace tactus {
namespace {

class EmulatedListener {
 public:
  EmulatedListener(const Uf2Image& image, const std::string& name, const Configuration& changes,
                   const std::optional<ModelFile>& model)
      : link_(BootEmulatedDevice(image, name, "replay")), client_(link_) {
    client_.Apply(changes);
    if (model) client_.UseModel(*model);
  }

  // As on the board that made the capture, the first frame follows the tracker's reset.
  void Start(uint8_t gain) {
    client_.LockGain(gain_ = gain);
    client_.ResetTracker();
    client_.StartStream(StreamKind::kEvents);
  }

  // The recorded gain holds. The chip's microphone multiplies by it again, and so gives back each sample exactly.
  void Hear(std::span<const int16_t> samples, uint8_t gain) {
    if (std::exchange(gain_, gain) != gain) link_.Send(fmt::format("test lock hwgain {}", gain));
    const double full_scale = 32768 * std::pow(10.0, (gain - fw::kUnityMicGain) / 40.0);
    std::array<float, fw::kFrameSamples> sound{};
    std::ranges::transform(samples, sound.begin(), [&](int16_t sample) { return sample / full_scale; });
    link_.device().Hear(sound);
    while (const std::optional<std::string> line = link_.Receive({})) collector_->AddLine(*line);
  }

  // A stream's first state is stamped with the end of its first frame, which ties the image's clock to the capture's.
  RawTake Finish(const CapturedSound& sound, const Window& window) const {
    const std::vector<TempoSample>& states = collector_->events().tempo;
    if (states.empty()) throw DeviceError("it reported nothing");
    const double first_end_s = static_cast<double>(sound.first_sample + int64_t{fw::kFrameSamples}) / fw::kSampleRateHz;
    return collector_->Finish(LinearMap{first_end_s - states.front().time_s, 1}.Then(sound.device_to_track), window);
  }

 private:
  VirtualLink link_;
  DeviceClient client_;
  std::unique_ptr<Collector> collector_ = client_.MakeCollector(StreamKind::kEvents);
  uint8_t gain_ = 0;
};

// Whatever goes wrong in the emulator is the image's doing, unlike damage to the capture.
template <typename Step>
Fault FaultOfImage(const std::string& name, const Step& step) {
  try {
    step();
    return {};
  } catch (const InputError& error) {
    return {FaultKind::kCrash, error.what()};
  } catch (const DeviceError& error) {
    return {FaultKind::kCrash, fmt::format("{} failed in the emulator: {}", name, error.what())};
  }
}

}  // namespace

DeviceInfo DescribeImage(const Uf2Image& image, const std::string& name) {
  if (image.build.empty()) throw InputError(name + " is not Tactus firmware, the only kind that the emulator can run");
  DeviceInfo info;
  const Fault fault = FaultOfImage(name, [&] {
    VirtualLink link(BootEmulatedDevice(image, name, "replay"));
    info = DeviceClient(link).info();
  });
  if (fault) throw InputError(fault.message);
  return info;
}

RawTake ReplayImage(const Uf2Image& image, const std::string& name, const Configuration& changes,
                    const CapturedSound& sound, const Window& window, const std::stop_token& stop,
                    const std::optional<ModelFile>& model) {
  RawTake take;
  std::optional<EmulatedListener> listener;
  take.fault = FaultOfImage(name, [&] { listener.emplace(image, name, changes, model); });
  for (size_t index = 0; index < sound.pieces && !take.fault; ++index) {
    const SoundPiece piece = sound.read_piece(index);
    const std::vector<int16_t> samples = SamplesOf(piece);
    take.fault = FaultOfImage(name, [&] {
      for (size_t frame = 0; frame < piece.gains.size(); ++frame) {
        if (stop.stop_requested()) throw Interrupted();
        const auto gain = static_cast<uint8_t>(piece.gains[frame]);
        if (index == 0 && frame == 0) listener->Start(gain);
        listener->Hear(std::span(samples).subspan(frame * fw::kFrameSamples, fw::kFrameSamples), gain);
      }
    });
  }
  if (take.fault) return take;
  const Fault silence = FaultOfImage(name, [&] { take = listener->Finish(sound, window); });
  // The emulated cable loses nothing, so a broken stream is the image's doing too.
  if (take.fault) take.fault = {FaultKind::kCrash, fmt::format("{}: {}", name, take.fault.message)};
  if (silence) take.fault = silence;
  return take;
}

}  // namespace tactus
