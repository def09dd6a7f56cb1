#include "harness/rig/replay/exact_check.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>
#include <tuple>

#include "harness/rig/replay/hosted_settings.h"
#include "harness/rig/replay/replayer.h"

namespace tactus {
namespace {

// Each starts with the event's time.
auto FieldsOfEvent(double onset_s) { return std::tuple(onset_s); }
auto FieldsOfEvent(const BeatEvent& beat) { return std::tuple(beat.time_s, beat.beat_in_bar); }
auto FieldsOfEvent(const TempoSample& state) {
  return std::tuple(state.time_s, state.bpm, state.confidence, state.level);
}

template <typename Event>
std::optional<double> TimeOfFirstDifference(const std::vector<Event>& ours, const std::vector<Event>& theirs) {
  const auto fields = [](const Event& event) { return FieldsOfEvent(event); };
  const auto [our, their] = std::ranges::mismatch(ours, theirs, {}, fields, fields);
  if (our == ours.end() && their == theirs.end()) return std::nullopt;
  const auto first = our == ours.end() || (their != theirs.end() && fields(*their) < fields(*our)) ? their : our;
  return std::get<0>(fields(*first));
}

// Empty when there is none.
std::string DescribeDifference(const Events& replayed, const Events& reported) {
  const std::array<std::pair<const char*, std::optional<double>>, 3> kinds = {{
      {"beats", TimeOfFirstDifference(replayed.beats, reported.beats)},
      {"onsets", TimeOfFirstDifference(replayed.onsets_s, reported.onsets_s)},
      {"tempo and level", TimeOfFirstDifference(replayed.tempo, reported.tempo)},
  }};
  for (const auto& [kind, time_s] : kinds) {
    if (time_s) return fmt::format("its {} differ from {:.2f} s on", kind, *time_s);
  }
  return "";
}

// Settings that only another build has are passed over: the comparison shows whether they mattered.
fw::Settings SettingsOfDevice(const SettingsTable& table, const Configuration& changes) {
  Configuration own = WithDefaults(table, changes);
  std::erase_if(own, [](const auto& entry) {
    const std::optional<size_t> index = fw::FindSetting(entry.first);
    return !index || !fw::kSettingTable[*index].Parse(entry.second);
  });
  return HostedSettings(own);
}

}  // namespace

Events ReplayAsCaptured(const CapturedSound& sound, const SettingsTable& table, const Configuration& changes,
                        const Window& window, const std::stop_token& stop, const std::optional<ModelFile>& model) {
  const std::array models = {model ? model->view() : fw::neural::Model()};
  return Replay(sound, std::array{SettingsOfDevice(table, changes)}, window, stop, models).front();
}

void AttachCheckedSound(RawTake& take, SampleRecorder& recorder, const LinearMap& device_to_track, const Window& window,
                        const DeviceInfo& device, const Configuration& changes, const std::optional<ModelFile>& model) {
  CapturedSound sound = recorder.Finish(device_to_track, window);
  if (!take.fault) take.fault = recorder.fault();
  if (take.fault) return;
  const std::string difference =
      DescribeDifference(ReplayAsCaptured(sound, device.settings, changes, window, {}, model), take.events);
  if (difference.empty()) {
    take.sound = std::make_shared<const CapturedSound>(std::move(sound));
    return;
  }
  const std::string& build = HostedFirmware().build;
  take.fault.kind = FaultKind::kReplay;
  take.fault.message =
      fmt::format("the replay does not give what the device reported: {}. {}", difference,
                  device.build == build
                      ? "Both run one build, so the device does not compute as it should"
                      : fmt::format("The device runs build {} and this program {}: flash it", device.build, build));
}

}  // namespace tactus
