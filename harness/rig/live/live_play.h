#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <vector>

#include "harness/device/collector.h"
#include "harness/rig/live/live_device.h"
#include "harness/rig/live/speaker/speaker.h"

namespace tactus {

class SampleRecorder;

// One device's share in a play.
struct LiveTrial {
  size_t device = 0;
  std::optional<Configuration> settings;          // all that affect hearing; without them the tracker is not made ready
  double listen_on_s = 0;                         // after the last sample has left the sound card
  std::shared_ptr<SampleRecorder> recorder = {};  // takes the samples of StreamKind::kCapture
  std::optional<ModelFile> model = {};            // none for its firmware's own
};

// One playback, and the devices that listen to it.
struct LivePlay {
  std::shared_ptr<SoundStream> audio;  // null when nothing is played, and the devices listen for `listen_s`
  StreamKind stream = StreamKind::kEvents;
  std::optional<int> gain;
  std::vector<LiveTrial> trials;
  std::function<void(const LiveSample&)> live;  // called one at a time
  double listen_s = 0;
};

struct LiveTake {
  Fault fault;               // of the playback, the link or the clocks; the collector knows those of the stream
  bool link_failed = false;  // the device has then been disconnected
  std::shared_ptr<Collector> collector;
  double drift_ppm = 0;  // of the device's clock against the host's
  ClockFit clock;        // from device seconds to seconds into the audio, before the delay of speaker and air
};

// Gets every device ready at once, plays the audio, and returns a take for each trial. `quiet_since_s` is when the
// speaker last sounded. After `stop`, unfinished takes have a fault. `speaker` may be null if there is no audio.
std::vector<LiveTake> PlayLive(const LivePlay& live_play, Speaker* speaker, std::span<LiveDevice> devices,
                               double quiet_since_s, const std::stop_token& stop);

// The silence that stands in for a tracker reset on a device that has none: about what it takes to let go of a tempo.
inline constexpr double kSettleSeconds = 6;

}  // namespace tactus
