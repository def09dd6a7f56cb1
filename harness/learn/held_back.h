#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "harness/labels/track.h"

// Which tracks a verdict is reached on. Songs by one artist are alike, and learning one would flatter the others.

namespace tactus::learn {

// From the widest to the narrowest. A track without the tag falls back on the next.
enum class Kinship : uint8_t { kArtist, kAlbum, kTrack };

// About `count` of the tracks, in whole families of the widest kinship that allows it.
std::vector<Track> HoldBack(std::span<const Track> tracks, size_t count, uint64_t seed);

struct Division {
  std::vector<Track> learnt;
  Kinship kinship = Kinship::kTrack;  // the widest by which the two sides are known to be apart
};

// The library without the judged tracks and their kin, by the widest kinship that leaves half of the rest.
Division LeaveOut(std::span<const Track> library, std::span<const Track> judged);

}  // namespace tactus::learn
