#pragma once

#include <cstdint>
#include <vector>

#include "harness/learn/scenes/song.h"
#include "harness/learn/scenes/surroundings.h"

namespace tactus::learn {

struct Scene {
  Sound sound;
  std::vector<Target> targets;
};

// Songs, each drawn as often as it has seconds that teach.
class Playlist {
 public:
  explicit Playlist(std::vector<Song> songs);

  bool empty() const { return songs_.empty(); }
  const Song& operator[](size_t index) const { return songs_[index]; }
  size_t size() const { return songs_.size(); }
  double teaching_s() const { return empty() ? 0 : sums_s_.back(); }
  const Song& Draw(Dice& dice) const;

 private:
  std::vector<Song> songs_;
  std::vector<double> sums_s_;
};

// Puts music in rooms, among people and after other music.
struct SceneMixer {
  const SoundStore& store;
  const Surroundings& surroundings;
  const Playlist& music;
  const Playlist& rehearsal;

  // Of any kind, in the shares that are learnt from.
  Scene Mix(Dice& dice) const;
  // Of one song of the music, at a party.
  Scene MixParty(Dice& dice) const;
};

}  // namespace tactus::learn
