// Runs the firmware's listener alone: the console and the lights have no say in the events. The events are those of
// firmware/console/telemetry.cpp, which the check of every captured take confirms.

#include "harness/rig/replay/replayer.h"

#include <cmath>
#include <deque>
#include <map>
#include <string_view>

#include "firmware/console/telemetry.h"
#include "harness/base/errors.h"
#include "harness/rig/replay/hosted_settings.h"

namespace tactus {
namespace {

// A reading as the host parses it, after the firmware has rounded it for printing.
double AsPrinted(float reading, int decimals) {
  struct DigitReader final : fw::TextWriter {
    void Write(std::string_view text) override {
      for (const char c : text) {
        if (c == '-') sign = -1;
        if (c >= '0' && c <= '9') digits = 10 * digits + (c - '0');
      }
    }
    double sign = 1;
    double digits = 0;
  } reader;
  reader.Fixed(reading, decimals);
  return reader.sign * reader.digits / std::pow(10.0, decimals);
}

class ReplayedDevice {
 public:
  // `leader` analyses the sound for it, unless null.
  ReplayedDevice(const fw::Settings& settings, fw::neural::Model model, const fw::Listener* leader)
      : listener_(settings, model), leader_(leader) {}

  const fw::Listener& listener() const { return listener_; }

  const fw::MusicState& Hear(std::span<const int16_t> frame, uint8_t gain) {
    if (leader_ != nullptr) return listener_.ProcessAfter(*leader_);
    // The recorded gain holds even if this build would have chosen another.
    listener_.LockGain(gain);
    return listener_.Process(frame);
  }

 private:
  fw::Listener listener_;
  const fw::Listener* leader_;
};

void AddFrameEvents(const fw::MusicState& music, size_t frame, const CapturedSound& sound, const Window& window,
                    Events& events) {
  const auto frame_end = sound.first_sample + static_cast<int64_t>((frame + 1) * fw::kFrameSamples);
  const auto track_time = [&](int64_t sample) {
    return sound.device_to_track(static_cast<double>(sample) / fw::kSampleRateHz);
  };
  const auto in_window = [&](double time_s) { return time_s >= window.start_s && time_s <= window.end_s; };
  if (music.beat) {
    const double beat_s = track_time(frame_end + music.beat_delay_samples);
    if (in_window(beat_s)) events.beats.push_back({beat_s, music.beat_in_bar});
  }
  const double now_s = track_time(frame_end);
  if (!in_window(now_s)) return;
  if (music.transient > 0) events.onsets_s.push_back(now_s);
  if (frame * fw::kFrameSamples % fw::kStatePeriodSamples >= fw::kFrameSamples) return;
  events.tempo.push_back({now_s, AsPrinted(music.bpm, 2), AsPrinted(music.confidence, 3), AsPrinted(music.level, 3)});
}

}  // namespace

std::vector<Events> Replay(const CapturedSound& sound, std::span<const fw::Settings> configurations,
                           const Window& window, const std::stop_token& stop,
                           std::span<const fw::neural::Model> models) {
  std::deque<ReplayedDevice> devices;
  std::map<std::pair<uint32_t, std::vector<float>>, const fw::Listener*> leaders;
  for (const fw::Settings& settings : configurations) {
    const fw::neural::Model model = models.empty() ? fw::neural::Model() : models[devices.size()];
    const fw::Listener*& leader = leaders[{model.id(), SoundStageValues(settings)}];
    devices.emplace_back(settings, model, leader);
    if (leader == nullptr) leader = &devices.back().listener();
  }

  std::vector<Events> events(devices.size());
  size_t frame = 0;
  for (size_t index = 0; index < sound.pieces; ++index) {
    if (stop.stop_requested()) throw Interrupted();
    const SoundPiece piece = sound.read_piece(index);
    const std::vector<int16_t> samples = SamplesOf(piece);
    for (size_t within = 0; within < piece.gains.size(); ++within, ++frame) {
      const auto heard = std::span(samples).subspan(within * fw::kFrameSamples, fw::kFrameSamples);
      const auto gain = static_cast<uint8_t>(piece.gains[within]);
      for (size_t next = 0; ReplayedDevice & device : devices)
        AddFrameEvents(device.Hear(heard, gain), frame, sound, window, events[next++]);
    }
  }
  if (frame != sound.frames) throw InputError("the captured sound is damaged");
  return events;
}

}  // namespace tactus
