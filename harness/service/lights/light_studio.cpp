#include "harness/service/lights/light_studio.h"

#include <algorithm>

#include "harness/base/errors.h"

namespace tactus {

std::string LightStudio::Draw(const FramesWanted& wanted, const std::stop_token& stop) {
  constexpr size_t kPlayersKept = 4;
  const std::lock_guard lock(mutex_);
  if (stop.stop_requested()) throw Interrupted();
  const std::shared_ptr<const HeardTrack> heard = Heard(wanted);
  // The config names the map by its checksum.
  const std::string key = wanted.music_key + "\n" + wanted.piece.config + "\n" + Describe(wanted.settings);
  const auto waiting = std::ranges::find_if(
      players_, [&](const auto& kept) { return kept.first == key && kept.second->frame() == wanted.first_frame; });
  if (waiting != players_.end()) {
    players_.splice(players_.begin(), players_, waiting);
  } else {
    players_.emplace_front(key, std::make_unique<LightPlayer>(heard, wanted.piece, wanted.settings));
    if (players_.size() > kPlayersKept) players_.pop_back();
  }
  LightPlayer& player = *players_.front().second;
  player.SkipTo(wanted.first_frame);
  std::string bytes;
  for (size_t frame = 0; frame < wanted.frames; ++frame, player.Advance()) {
    bytes.append(reinterpret_cast<const char*>(player.leds().data()), player.leds().size_bytes());
  }
  return bytes;
}

std::shared_ptr<const HeardTrack> LightStudio::Heard(const FramesWanted& wanted) {
  constexpr size_t kTracksKept = 2;
  const auto found = std::ranges::find_if(heard_, [&](const auto& kept) { return kept.first == wanted.music_key; });
  if (found != heard_.end()) {
    heard_.splice(heard_.begin(), heard_, found);
    return heard_.front().second;
  }
  if (heard_.size() == kTracksKept) {
    std::erase_if(players_, [&](const auto& kept) { return kept.first.starts_with(heard_.back().first + "\n"); });
    heard_.pop_back();
  }
  return heard_.emplace_front(wanted.music_key, wanted.hear()).second;
}

}  // namespace tactus
