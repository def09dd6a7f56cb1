#include "harness/learn/material.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "harness/base/errors.h"
#include "harness/base/parallel.h"
#include "harness/learn/network/wide.h"
#include "harness/learn/scenes/effects.h"
#include "harness/learn/scenes/rehearsal.h"
#include "harness/library/track_audio.h"
#include "harness/simulation/room/recordings.h"

namespace tactus::learn {
namespace {

constexpr double kShortestExcerptS = 25;
constexpr double kLongestExcerptS = 150;
constexpr double kLongestSpeakerResponseS = 0.25;

// A file is decoded from its start, so of two excerpts that are about as good, the earlier is the cheaper.
Window BestExcerpt(const Track& track, double length_s) {
  constexpr double kStrideS = 5, kIntroductionS = 20, kCostOfLateness = 0.03;
  if (track.window.duration_s() <= length_s) return track.window;
  Window best;
  double most = -INFINITY;
  for (int stride = 0; track.window.start_s + stride * kStrideS + length_s <= track.window.end_s; ++stride) {
    const Window excerpt = {track.window.start_s + stride * kStrideS,
                            track.window.start_s + stride * kStrideS + length_s};
    const double worth =
        TeachingSeconds(track.labels, excerpt) - kCostOfLateness * std::abs(stride * kStrideS - kIntroductionS);
    if (worth > most) most = worth, best = excerpt;
  }
  return best;
}

Song SongOf(Track track, double length_s, SoundStore& store, const std::stop_token& stop) {
  track.window = BestExcerpt(track, length_s);
  Sound sound;
  StreamWindow(
      track, fw::kSampleRateHz,
      [&](std::span<const float> block) { sound.insert(sound.end(), block.begin(), block.end()); }, stop);
  return {store.Add(sound), LabelsWithin(track.labels, track.window), !track.labels.beats_s.empty()};
}

// Without the part of its tail that is 60 dB down, which would only cost time.
Sound ShortResponse(Sound response, size_t most_samples) {
  response.resize(std::min(response.size(), most_samples));
  double spare = 1e-6 * Rms(response) * Rms(response) * static_cast<double>(response.size());
  while (response.size() > 1 && (spare -= response.back() * response.back()) > 0) response.pop_back();
  return response;
}

void ThrowIfStopped(const std::stop_token& stop) {
  if (stop.stop_requested()) throw Interrupted();
}

}  // namespace

std::vector<Song> GatherSongs(std::span<const Track> tracks, double most_s, uint64_t seed, SoundStore& store,
                              const std::stop_token& stop, const std::function<void(double)>& progress) {
  std::vector<const Track*> chosen;
  for (const Track& track : tracks) chosen.push_back(&track);
  Random(seed).Shuffle(chosen);
  const auto total_s = [&](double length_s) {
    double sum_s = 0;
    for (const Track* track : chosen) sum_s += std::min(track->window.duration_s(), length_s);
    return sum_s;
  };
  double length_s = kLongestExcerptS;
  while (length_s > kShortestExcerptS && total_s(length_s) > most_s) length_s -= 5;
  while (chosen.size() > 1 && total_s(length_s) > most_s) chosen.pop_back();

  std::vector<Song> songs(chosen.size());
  ParallelInOrder(
      songs.size(), [&](size_t index) { songs[index] = SongOf(*chosen[index], length_s, store, stop); },
      [&](size_t index) { progress(static_cast<double>(index + 1) / static_cast<double>(songs.size())); });
  return songs;
}

std::vector<Song> GatherRehearsal(size_t count, uint64_t seed, SoundStore& store, const std::stop_token& stop) {
  std::vector<Song> songs(count);
  ParallelFor(count, [&](size_t index) {
    ThrowIfStopped(stop);
    const NoDenormals quickly;
    Dice dice(SubSeed(seed, index));
    songs[index] = RehearsalSong(dice, store);
  });
  return songs;
}

DividedRecordings GatherRecordings(const Venue& venue, SoundStore& store, const std::stop_token& stop) {
  Recordings recordings, unheard;
  const auto add_place = [&](StoredSound sound) {
    const double learnt = 1 - HeldBackShareOf(sound.duration_s());
    recordings.places.push_back(sound.Part(0, learnt));
    if (learnt < 1) unheard.places.push_back(sound.Part(learnt, 1));
  };
  for (const std::filesystem::path& path : venue.responses) {
    ThrowIfStopped(stop);
    const bool of_speaker = RoleOfRecording(path) == RecordingRole::kSpeaker;
    (of_speaker ? recordings.speakers : recordings.rooms)
        .push_back(ShortResponse(*ReadImpulseResponse(path),
                                 of_speaker ? SamplesOf(kLongestSpeakerResponseS) : kLongestResponse));
  }
  std::vector<StoredSound> noises(venue.noises.size());
  ParallelFor(noises.size(), [&](size_t index) {
    ThrowIfStopped(stop);
    const std::filesystem::path& path = venue.noises[index];
    noises[index] =
        store.Add(RoleOfRecording(path) == RecordingRole::kEffect ? ReadShortNoise(path) : *ReadNoise(path));
  });
  for (size_t index = 0; index < noises.size(); ++index) {
    const RecordingRole role = RoleOfRecording(venue.noises[index]);
    if (role == RecordingRole::kVoice) {
      recordings.voices.push_back(noises[index]);
    } else if (role == RecordingRole::kEffect) {
      recordings.effects.push_back(noises[index]);
    } else {
      add_place(noises[index]);
    }
  }
  for (const Sound& sound : venue.listened) add_place(store.Add(sound));
  for (const HeardRoom& room : venue.heard) {
    recordings.rooms.push_back(ShortResponse(room.response, kLongestResponse));
    for (const Sound& other : room.others) recordings.beds.push_back(store.Add(other));
  }
  unheard.rooms = recordings.rooms;
  return {std::move(recordings), std::move(unheard)};
}

}  // namespace tactus::learn
