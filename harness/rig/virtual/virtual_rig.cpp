#include "harness/rig/virtual/virtual_rig.h"

#include <algorithm>
#include <utility>

#include "firmware/base/time.h"
#include "harness/base/parallel.h"
#include "harness/library/listening.h"
#include "harness/library/track_audio.h"
#include "harness/rig/virtual/audio_cache.h"

namespace tactus {
namespace {

// Every `shares`th of the request's devices.
std::vector<std::optional<Configuration>> ShareOfDevices(PlayRequest request, size_t share, size_t shares) {
  size_t listener = 0;
  for (std::optional<Configuration>& settings : request.settings) {
    if (settings && listener++ % shares != share) settings.reset();
  }
  return request.settings;
}

void StreamSilence(double duration_s, const SampleSink& sink) {
  const std::vector<float> second(fw::kSampleRateHz);
  for (size_t left = SamplesIn(duration_s, fw::kSampleRateHz); left > 0; left -= std::min(left, second.size()))
    sink(std::span(second).first(std::min(left, second.size())));
}

}  // namespace

double VirtualRig::EstimatePlaySeconds(double music_s) const {
  constexpr double kSimulatedSpeed = 600;
  constexpr double kEmulatedSpeed = 3;
  double cpu_s = 0;
  for (size_t device = 0; device < devices().size(); ++device)
    cpu_s += music_s / (fleet_.is_emulated(device) ? kEmulatedSpeed : kSimulatedSpeed);
  return cpu_s / static_cast<double>(ThreadCount());
}

void VirtualRig::Play(std::span<const PlayRequest> requests, const PlayObserver& observer,
                      const std::stop_token& stop) {
  if (requests.empty()) return;
  // Too few plays to fill the cores are split by device.
  const size_t shares = std::clamp<size_t>(ThreadCount() / requests.size(), 1, devices().size());
  AudioCache audio(ThreadCount());
  std::vector<std::vector<std::optional<RawTake>>> takes_of_task(requests.size() * shares);
  std::vector<std::optional<RawTake>> joined;
  const auto play_share = [&](size_t task) {
    const PlayRequest& request = requests[task / shares];
    const auto music = [&](const SampleSink& sink) {
      if (IsListening(*request.track)) return StreamSilence(request.track->window.duration_s(), sink);
      // A capture plays each track once, so there is no decoding to share.
      if (request.capture_folder) return StreamWindow(*request.track, fw::kSampleRateHz, sink, stop);
      sink(audio.Get(*request.track)->samples);
    };
    const VirtualPlay play{music,
                           request.track->window.start_s,
                           request.seed,
                           ShareOfDevices(request, task % shares, shares),
                           request.capture_folder,
                           request.models};
    takes_of_task[task] = fleet_.Play(play, observer.live, stop);
  };
  ParallelInOrder(takes_of_task.size(), play_share, [&](size_t task) {
    std::vector<std::optional<RawTake>> share = std::move(takes_of_task[task]);
    joined.resize(share.size());
    for (size_t device = 0; device < share.size(); ++device) {
      if (share[device]) joined[device] = std::move(share[device]);
    }
    if (task % shares == shares - 1) observer.finished(task / shares, std::exchange(joined, {}));
  });
}

}  // namespace tactus
