#include "harness/preview/light_show.h"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "harness/base/errors.h"

namespace tactus {
namespace {

// The device hears this much before the window, so that it is shown as it would be by then.
constexpr double kLightShowLeadInS = 60;

size_t LightFrameAt(double seconds) { return static_cast<size_t>(std::max(0.0, seconds / kLightFrameS + 1e-6)); }

}  // namespace

std::span<const LedBytes> LightShow::At(double time_s) const {
  return frames[std::min(LightFrameAt(time_s - first_frame_s), frames.size() - 1)];
}

LightShow RecordLightShow(const Track& track, const Piece& piece, const HearingOptions& options,
                          const std::stop_token& stop) {
  const fw::DeviceConfig config = fw::ParseDeviceConfig(piece.config).config.value();
  Track with_lead_in = track;
  with_lead_in.window.start_s = std::max(0.0, track.window.start_s - kLightShowLeadInS);
  const auto heard = std::make_shared<const HeardTrack>(with_lead_in, options, stop);
  const size_t first = std::min(LightFrameAt(track.window.start_s - heard->start_s()), heard->frames());

  LightShow show{std::string(config.name.view()), PlaceLeds(piece), config.brightness, track.window};
  show.beats_s = heard->BeatsWithin(track.window);
  show.first_frame_s = heard->start_s() + static_cast<double>(first) * kLightFrameS;
  LightPlayer player(heard, piece, options.settings);
  for (; player.frame() <= heard->frames(); player.Advance()) {
    if (stop.stop_requested()) throw Interrupted();
    if (player.frame() >= first) show.frames.emplace_back(player.leds().begin(), player.leds().end());
  }
  std::ranges::copy_if(player.changes(), std::back_inserter(show.changes),
                       [&](const LookChange& change) { return change.time_s >= track.window.start_s; });
  return show;
}

}  // namespace tactus
