#pragma once

#include <functional>
#include <span>
#include <stop_token>
#include <vector>

#include "harness/learn/lesson.h"
#include "harness/learn/scenes/song.h"
#include "harness/learn/scenes/surroundings.h"

// Decodes what a lesson learns from into a store, on every core. All throw InputError and Interrupted.

namespace tactus::learn {

// A well-labelled excerpt of each track, of `most_s` in all. If that is too little for every track, of a random choice.
std::vector<Song> GatherSongs(std::span<const Track> tracks, double most_s, uint64_t seed, SoundStore& store,
                              const std::stop_token& stop, const std::function<void(double share)>& progress);

std::vector<Song> GatherRehearsal(size_t count, uint64_t seed, SoundStore& store, const std::stop_token& stop);

struct DividedRecordings {
  Recordings learnt;
  Recordings unheard;  // the ends of the long noises, and the same rooms
};

DividedRecordings GatherRecordings(const Venue& venue, SoundStore& store, const std::stop_token& stop);

}  // namespace tactus::learn
