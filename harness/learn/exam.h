#pragma once

#include <cstddef>
#include <cstdint>
#include <stop_token>
#include <vector>

#include "harness/learn/scenes/scene.h"
#include "harness/model/model_file.h"

// Whether a model has forgotten anything. The whole firmware listens, with its default settings, to sound that was not
// learnt from.

namespace tactus::learn {

// A score on each piece of sound, with the model that learning began from and with the one that it made.
struct ScorePairs {
  std::vector<double> before = {};
  std::vector<double> after = {};
};

struct Examiner {
  ModelFile before;
  ModelFile after;
  std::stop_token stop;

  // Beat F1, straight from the files.
  ScorePairs F1(const SoundStore& store, const Playlist& songs) const;
  // Beats a minute, in that many scenes of anything but music.
  ScorePairs Phantoms(const Surroundings& surroundings, size_t scenes, uint64_t seed) const;
};

}  // namespace tactus::learn
