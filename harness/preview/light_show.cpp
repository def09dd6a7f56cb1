#include "harness/preview/light_show.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "firmware/boards/host/hosted_device.h"
#include "harness/audio/audio.h"
#include "harness/base/errors.h"
#include "harness/device/reports.h"
#include "harness/library/track_audio.h"
#include "harness/model/model_commands.h"

namespace tactus {
namespace {

// The device hears this much before the window, so that it is shown as it would be by then.
constexpr double kLightShowLeadInS = 60;
constexpr double kLightFrameS = static_cast<double>(fw::kFrameSamples) / fw::kSampleRateHz;

// A string is drawn as a ring, and scattered LEDs like the seeds of a sunflower.
LedPlace PlaceOfCell(const fw::DeviceConfig& config, const fw::Layout& layout, int cell) {
  const fw::Grid& grid = layout.grid();
  if (!grid.is_string) {
    const int row = grid.rows - 1 - cell / grid.columns;
    return {static_cast<double>(cell % grid.columns), static_cast<double>(row), row};
  }
  const auto index = static_cast<int>(layout.LedOf(cell));
  const bool scattered = config.layout() == fw::LayoutType::kScattered;
  const double turns = scattered ? index * std::numbers::phi : static_cast<double>(index) / grid.rows;
  const double outermost = scattered ? 0.9 * std::sqrt(grid.rows) : grid.rows / (2 * std::numbers::pi);
  const double radius = scattered ? 0.9 * std::sqrt(index + 0.5) : outermost;
  const double angle = 2 * std::numbers::pi * turns;
  return {outermost + radius * std::sin(angle), outermost - radius * std::cos(angle), index};
}

void SetUpShownDevice(fw::HostedDevice& device, const std::string& config_json,
                      std::span<const std::string> assignments) {
  device.Ask("device upload " + config_json);
  device.PowerCycle();
  const SettingsTable table = ParseSettingsReply(device.Ask("json settings")).value().table;
  for (const auto& [name, value] : ParseAssignments(table, assignments))
    device.Ask(fmt::format("set {} {}", name, value));
}

std::vector<LedBytes> DecodeWire(std::span<const uint8_t> wire, const fw::DeviceConfig& config) {
  const auto [red, green, blue] = config.channel_offsets();
  std::vector<LedBytes> leds;
  leds.reserve(config.led_count());
  for (size_t at = 0; at < wire.size(); at += 3) leds.push_back({wire[at + red], wire[at + green], wire[at + blue]});
  return leds;
}

}  // namespace

std::span<const LedBytes> LightShow::At(double time_s) const {
  const double frame = std::floor((time_s - first_frame_s) / kLightFrameS + 1e-6);
  return frames[static_cast<size_t>(std::clamp(frame, 0.0, static_cast<double>(frames.size() - 1)))];
}

LightShow RecordLightShow(const Track& track, const std::string& config_json, std::span<const std::string> assignments,
                          const ModelFile& model, const std::stop_token& stop) {
  const fw::DeviceConfig config = fw::ParseDeviceConfig(config_json).config.value();
  fw::HostedDevice device;
  SetUpShownDevice(device, config_json, assignments);
  for (const std::string& line : UploadCommands(model)) device.Ask(line);
  device.Ask(UseCommand(model));

  Track heard = track;
  heard.window.start_s = std::max(0.0, track.window.start_s - kLightShowLeadInS);
  const Audio audio = LoadAudio(heard, fw::kSampleRateHz);
  double time_s = heard.window.start_s;
  LightShow show{std::string(config.name.view()), {}, config.brightness, track.window, {}, time_s, {}};
  const fw::Layout layout(config);
  show.places.resize(config.led_count());
  for (size_t cell = 0; cell < config.led_count(); ++cell) {
    show.places[layout.LedOf(cell)] = PlaceOfCell(config, layout, static_cast<int>(cell));
  }
  show.frames.push_back(DecodeWire(device.board().leds(), config));

  for (std::span rest = audio.samples; rest.size() >= fw::kFrameSamples; rest = rest.subspan(fw::kFrameSamples)) {
    if (stop.stop_requested()) throw Interrupted();
    device.Hear(rest.first(fw::kFrameSamples));
    time_s += kLightFrameS;
    show.frames.push_back(DecodeWire(device.board().leds(), config));
    const double beat_s = time_s + static_cast<double>(device.music().beat_delay_samples) / fw::kSampleRateHz;
    if (device.music().beat && beat_s >= show.window.start_s && beat_s < show.window.end_s)
      show.beats_s.push_back(beat_s);
  }
  return show;
}

}  // namespace tactus
