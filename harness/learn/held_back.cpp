#include "harness/learn/held_back.h"

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <utility>

#include "harness/base/names.h"
#include "harness/base/random.h"

namespace tactus::learn {
namespace {

std::string FamilyOf(const Track& track, Kinship kinship) {
  if (kinship == Kinship::kArtist && !track.artist.empty()) return "artist " + NameKey(track.artist);
  if (kinship != Kinship::kTrack && !track.album.empty()) return "album " + NameKey(track.album);
  if (kinship != Kinship::kTrack && !track.recording.empty()) return "recording " + track.recording;
  return "track " + (track.sound.empty() ? track.audio_hash : track.sound);
}

// A family's turn depends on its name alone, so few tracks change sides as a library grows.
std::vector<Track> WholeFamilies(std::span<const Track> tracks, Kinship kinship, size_t count, uint64_t seed) {
  std::map<uint64_t, std::vector<const Track*>> families;
  for (const Track& track : tracks) families[SubSeed(seed, FamilyOf(track, kinship))].push_back(&track);
  // Tracks that are alike are less evidence than they seem, so no family may be much of the whole.
  const size_t largest = std::max<size_t>(count / 3, 1);
  std::vector<Track> chosen;
  for (const auto& [turn, family] : families) {
    if (chosen.size() >= count || (family.size() > largest && kinship != Kinship::kTrack)) continue;
    for (const Track* track : family) chosen.push_back(*track);
  }
  return chosen;
}

}  // namespace

std::vector<Track> HoldBack(std::span<const Track> tracks, size_t count, uint64_t seed) {
  for (const Kinship kinship : {Kinship::kArtist, Kinship::kAlbum}) {
    std::vector<Track> chosen = WholeFamilies(tracks, kinship, count, seed);
    if (chosen.size() >= count) return chosen;
  }
  return WholeFamilies(tracks, Kinship::kTrack, count, seed);
}

Division LeaveOut(std::span<const Track> library, std::span<const Track> judged) {
  // A capture's copy of a track may have older tags, or none.
  std::vector<const Track*> known, others;
  for (const Track& track : judged) known.push_back(&track);
  for (const Track& track : library) {
    const auto is_this = [&](const Track& one) { return one.HasSoundOf(track) && one.recording.empty(); };
    const bool is_judged = std::ranges::any_of(judged, is_this) || std::ranges::count(judged, track.id, &Track::id) > 0;
    (is_judged ? known : others).push_back(&track);
  }
  for (const Kinship kinship : {Kinship::kArtist, Kinship::kAlbum}) {
    std::set<std::string> families;
    for (const Track* track : known) families.insert(FamilyOf(*track, kinship));
    Division division = {{}, kinship};
    for (const Track* track : others) {
      if (!families.contains(FamilyOf(*track, kinship))) division.learnt.push_back(*track);
    }
    const auto is_tagged = [&](const Track* track) {
      return kinship == Kinship::kArtist ? !track->artist.empty() : !track->album.empty() || !track->recording.empty();
    };
    if (2 * division.learnt.size() >= others.size() && std::ranges::any_of(known, is_tagged)) return division;
  }
  Division division;
  for (const Track* track : others) division.learnt.push_back(*track);
  return division;
}

}  // namespace tactus::learn
