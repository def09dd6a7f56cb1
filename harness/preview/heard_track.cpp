#include "harness/preview/heard_track.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "firmware/base/smoothing.h"
#include "firmware/boards/host/hosted_device.h"
#include "harness/device/reports.h"
#include "harness/library/track_audio.h"
#include "harness/model/model_commands.h"
#include "harness/simulation/room/placed_microphone.h"

namespace tactus {

const SettingsTable& FirmwareSettings() {
  static const SettingsTable table =
      ParseSettingsReply(std::make_unique<fw::HostedDevice>()->Ask("json settings")).value().table;
  return table;
}

HeardTrack::HeardTrack(const Track& track, const HearingOptions& options, const std::stop_token& stop)
    : start_s_(track.window.start_s), model_bytes_(options.model.bytes().size()) {
  const RoomKind kind = FindRoom(options.room, options.noise, options.noise_level_db);
  Room room(kind, options.seed);
  PlacedMicrophone microphone(PlaceDevices(kind, options.seed, 1, {}).front(), options.seed);
  const auto device = std::make_unique<fw::HostedDevice>();
  for (const auto& [name, value] : options.settings) device->Ask(fmt::format("set {} {}", name, value));
  for (const std::string& line : UploadCommands(options.model)) device->Ask(line);
  device->Ask(UseCommand(options.model));

  const auto hear = [&](std::span<const float> sound) {
    device->Hear(sound);
    const fw::MusicState& music = device->music();
    Frame& frame = frames_.emplace_back(Frame{music, {}, {music.tempo_spectrum.begin(), music.tempo_spectrum.end()}});
    std::ranges::copy(music.spectrum, frame.spectrum.begin());
  };
  std::vector<float> unplayed;
  const auto play = [&](std::span<const float> block) {
    unplayed.insert(unplayed.end(), block.begin(), block.end());
    std::span<const float> rest = unplayed;
    for (; rest.size() >= fw::kFrameSamples; rest = rest.subspan(fw::kFrameSamples)) {
      if (kind.is_wire() && options.noise.empty()) {
        hear(rest.first(fw::kFrameSamples));
        continue;
      }
      microphone.Receive(room.Play(rest.first(fw::kFrameSamples)));
      for (SoundFrame sound; microphone.TakeFrame(sound);) hear(sound);
    }
    unplayed.erase(unplayed.begin(), unplayed.end() - std::ssize(rest));
  };
  frames_.reserve(static_cast<size_t>(track.window.duration_s() / kLightFrameS) + 2);
  StreamWindow(track, fw::kSampleRateHz, play, stop);
}

void HeardTrack::TakeBeatsFrom(const Events& events) {
  // A device does not report how sure it is of the bar, so its count is believed once it holds.
  constexpr float kBelievedMargin = 5;
  auto next_beat = events.beats.begin();
  auto next_tempo = events.tempo.begin();
  fw::MusicState told;
  double last_beat_s = -INFINITY;
  for (size_t frame = 0; frame < frames_.size(); ++frame) {
    const double now_s = EndOf(frame);
    for (; next_tempo != events.tempo.end() && next_tempo->time_s <= now_s; ++next_tempo) {
      told.bpm = static_cast<float>(next_tempo->bpm);
      told.confidence = static_cast<float>(next_tempo->confidence);
    }
    fw::MusicState& music = frames_[frame].music;
    music.beat = false;
    for (; next_beat != events.beats.end() && next_beat->time_s < now_s + kLightFrameS; ++next_beat) {
      if (events.tempo.empty())
        told.bpm = static_cast<float>(60 / std::clamp(next_beat->time_s - last_beat_s, 0.2, 1.5));
      music.beat = true;
      last_beat_s = next_beat->time_s;
      music.beat_delay_samples = static_cast<uint16_t>(std::max(0.0, last_beat_s - now_s) * fw::kSampleRateHz);
      told.beat_in_bar = static_cast<uint8_t>(std::clamp(next_beat->beat_in_bar, 0, 4));
    }
    const double beats_since = (now_s - last_beat_s) * std::max(told.bpm, 40.0F) / 60;
    const float strength = events.tempo.empty() ? 1 : 0.75F * told.confidence + 0.25F;
    fw::Follow(told.rhythm_strength, beats_since < 2 ? strength : 0, 0.5F);
    music.bpm = told.bpm;
    music.confidence = told.confidence;
    music.beat_in_bar = told.beat_in_bar;
    music.bar_margin = kBelievedMargin;
    music.phase = static_cast<float>(std::clamp(beats_since, 0.0, 0.999));
    music.rhythm_strength = told.rhythm_strength;
  }
}

fw::MusicState HeardTrack::At(size_t frame) const {
  fw::MusicState music = frames_[frame].music;
  music.spectrum = frames_[frame].spectrum;
  music.tempo_spectrum = frames_[frame].tempo_spectrum;
  return music;
}

std::vector<double> HeardTrack::BeatsWithin(const Window& window) const {
  std::vector<double> beats_s;
  for (size_t frame = 0; frame < frames_.size(); ++frame) {
    const fw::MusicState& music = frames_[frame].music;
    const double beat_s = EndOf(frame) + static_cast<double>(music.beat_delay_samples) / fw::kSampleRateHz;
    if (music.beat && beat_s >= window.start_s && beat_s < window.end_s) beats_s.push_back(beat_s);
  }
  return beats_s;
}

}  // namespace tactus
