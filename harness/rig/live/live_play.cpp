#include "harness/rig/live/live_play.h"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <latch>
#include <mutex>

#include "firmware/audio/gain_control.h"
#include "harness/base/at_once.h"
#include "harness/base/host_clock.h"
#include "harness/device/device_error.h"
#include "harness/device/stream_listener.h"
#include "harness/rig/replay/sample_recorder.h"

namespace tactus {
namespace {

constexpr double kWorstClockUncertaintySeconds = 0.035;  // half the window within which a beat counts

// One thread's arrival at a latch, made on leaving the scope at the latest, so that a failure holds up nobody.
class LatchTicket {
 public:
  explicit LatchTicket(std::latch& latch) : latch_(&latch) {}
  LatchTicket(const LatchTicket&) = delete;
  LatchTicket& operator=(const LatchTicket&) = delete;
  ~LatchTicket() { Arrive(); }

  void Arrive() {
    if (latch_ != nullptr) std::exchange(latch_, nullptr)->count_down();
  }

 private:
  std::latch* latch_;
};

class Player {
 public:
  Player(const LivePlay& live_play, std::span<LiveDevice> devices, double quiet_since_s)
      : live_play_(live_play),
        devices_(devices),
        quiet_since_s_(quiet_since_s),
        configured_(std::ssize(live_play.trials)),
        listening_(std::ssize(live_play.trials)),
        trials_left_(live_play.trials.size()) {}

  std::vector<LiveTake> Run(Speaker* speaker, const std::stop_token& stop) {
    const std::stop_callback pass_on(stop, [this] { called_off_.request_stop(); });
    std::vector<LiveTake> takes(live_play_.trials.size());
    AllAtOnce(takes.size() + 1, [&](size_t index) {
      if (index == takes.size()) return PlayWhenAllListen(speaker);
      takes[index] = RunTrial(live_play_.trials[index]);
      if (--trials_left_ == 0) called_off_.request_stop();  // nobody is left to hear the rest
    });
    for (LiveTake& take : takes) {
      if (!take.fault && !playback_.fault.empty()) take.fault = {FaultKind::kPlayback, playback_.fault};
    }
    return takes;
  }

 private:
  void PlayWhenAllListen(Speaker* speaker) {
    listening_.wait();
    playback_ = live_play_.audio ? speaker->Play(live_play_.audio, called_off_.get_token()) : LetTimePass();
    played_ = true;
  }

  Playback LetTimePass() const {
    const double start_s = HostSeconds();
    const bool is_whole = SleepSeconds(live_play_.listen_s, called_off_.get_token());
    return {is_whole ? "" : "the listening was cut short", {{-start_s, 1}, 0}};
  }

  LiveTake RunTrial(const LiveTrial& trial) {
    LiveDevice& device = devices_[trial.device];
    LiveTake take;
    try {
      Listen(trial, device, take);
    } catch (const SettingMismatch& error) {
      take.fault = {FaultKind::kSettings, error.what()};
    } catch (const DeviceError& error) {
      take.fault = {FaultKind::kLink, error.what()};
      take.link_failed = true;
      device.Disconnect();
    }
    return take;
  }

  void Listen(const LiveTrial& trial, LiveDevice& device, LiveTake& take) {
    LatchTicket listening(listening_);
    LatchTicket configured(configured_);
    DeviceClient& client = device.connection().client();
    const std::optional<int> gain = live_play_.gain ? live_play_.gain : device.kept_gain_lock();
    // Without a reset, a free gain would creep up in the silence, and carry over from play to play.
    const bool holds_gain_in_silence = !gain && !client.info().capabilities.resets_tracker;
    if (!client.LockGain(holds_gain_in_silence ? fw::kBootMicGain : gain) && gain && trial.settings) {
      throw SettingMismatch("the device cannot hold its gain");
    }
    if (trial.settings) Configure(trial, device);
    configured.Arrive();
    configured_.wait();  // so that every tracker starts just before the music
    if (holds_gain_in_silence) client.ReleaseGainFrom(fw::kBootMicGain);
    if (trial.settings) client.ResetTracker();
    StreamListener listener(
        device.connection().link(), client, device.info().id, live_play_.stream,
        [this](const LiveSample& sample) { ShowLive(sample); },
        [&trial](std::string_view line) { return trial.recorder && trial.recorder->AddLine(line); });
    take.collector = listener.collector();
    while (!take.collector->CanPlaceEvents()) listener.Step();
    listening.Arrive();
    while (!played_) listener.Step();
    if (playback_.fault.empty()) HearOut(trial, listener, take);
  }

  void Configure(const LiveTrial& trial, LiveDevice& device) {
    DeviceClient& client = device.connection().client();
    const Capabilities& can = client.info().capabilities;
    const auto wait_until = [this](double time_s) {
      return SleepSeconds(time_s - HostSeconds(), called_off_.get_token());
    };
    // A save that its owner set off just before we connected must not catch the values under test.
    if (!wait_until(device.connected_at_s() + can.autosave_delay_s)) return;
    device.Apply(*trial.settings);
    if (trial.model) {
      client.UseModel(*trial.model);
    } else if (can.loads_models) {
      client.UseHeldModel(client.info().default_model);
    }
    // Writing flash stalls a device, so the music waits for it.
    wait_until(client.flash_settled_at_s());
    if (!can.resets_tracker) wait_until(std::max(quiet_since_s_, device.connected_at_s()) + kSettleSeconds);
  }

  // Listens until the device has reported the end of the sound.
  void HearOut(const LiveTrial& trial, StreamListener& listener, LiveTake& take) {
    const double end_s = (live_play_.audio ? live_play_.audio->duration_s() : live_play_.listen_s) + trial.listen_on_s;
    const double give_up_s = HostSeconds() + trial.listen_on_s + 5;
    std::optional<ClockFit> clock = listener.clock().Fit();
    if (!clock) throw DeviceError("the device answered no ping");
    const double device_end_s = clock->map.Then(playback_.clock.map).Inverse()(end_s);
    while (take.collector->heard_until_s() < device_end_s && HostSeconds() < give_up_s) listener.Step();
    clock = listener.clock().Fit();
    take.clock = {clock->map.Then(playback_.clock.map),
                  std::hypot(clock->uncertainty_s, playback_.clock.uncertainty_s)};
    take.drift_ppm = DriftPpm(clock->map);
    if (clock->uncertainty_s > kWorstClockUncertaintySeconds) {
      take.fault = {FaultKind::kClock,
                    fmt::format("the device's clock is uncertain by {:.0f} ms", clock->uncertainty_s * 1000)};
    }
  }

  void ShowLive(const LiveSample& sample) {
    const std::scoped_lock lock(live_mutex_);
    if (live_play_.live) live_play_.live(sample);
  }

  const LivePlay& live_play_;
  std::span<LiveDevice> devices_;
  double quiet_since_s_;
  std::latch configured_;
  std::latch listening_;
  std::atomic<size_t> trials_left_;
  std::stop_source called_off_;
  Playback playback_;  // read only after `played_`
  std::atomic<bool> played_ = false;
  std::mutex live_mutex_;
};

}  // namespace

std::vector<LiveTake> PlayLive(const LivePlay& live_play, Speaker* speaker, std::span<LiveDevice> devices,
                               double quiet_since_s, const std::stop_token& stop) {
  if (live_play.trials.empty()) return {};
  return Player(live_play, devices, quiet_since_s).Run(speaker, stop);
}

}  // namespace tactus
