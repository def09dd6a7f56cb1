#include "harness/run/learn/syllabus.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>

#include "harness/base/errors.h"
#include "harness/base/text.h"
#include "harness/learn/scenes/song.h"

namespace tactus {
namespace {

constexpr double kLeastTeachingS = 8;
constexpr size_t kFewestTracks = 8;
constexpr size_t kFewestJudged = 3;
constexpr size_t kMostJudged = 150;
constexpr double kJudgedShare = 0.2;
// The others of a capture give the room.
constexpr double kJudgedShareOfCapture = 0.75;

// More of one track teaches little.
constexpr double kMostCountedS = 90;
constexpr double kEnoughMusicS = 2 * 3600;
// Longer, and a small library is learnt by heart.
constexpr double kStepsPerMusicS = 1.2;
constexpr double kFewestUsualSteps = 300;
constexpr double kMostUsualSteps = 14000;

double CountedSeconds(std::span<const Track> tracks) {
  double sum_s = 0;
  for (const Track& track : tracks)
    sum_s += std::min(learn::TeachingSeconds(track.labels, track.window), kMostCountedS);
  return sum_s;
}

// To the next ten, and allowing for those that will be held back.
size_t TracksToAdd(std::span<const Track> tracks, double share_learnt) {
  const double music_s = CountedSeconds(tracks) * share_learnt;
  const double each_s = tracks.empty() ? kMostCountedS : CountedSeconds(tracks) / static_cast<double>(tracks.size());
  return 10 *
         static_cast<size_t>(std::ceil(std::max(kEnoughMusicS - music_s, 0.0) / (each_s * (1 - kJudgedShare)) / 10));
}

std::vector<Track> WithBeats(std::span<const Track> tracks) {
  std::vector<Track> kept;
  std::ranges::copy_if(tracks, std::back_inserter(kept),
                       [](const Track& track) { return !track.labels.beats_s.empty(); });
  return kept;
}

}  // namespace

std::vector<Track> LoadTeachingTracks(const ExperimentSpec& spec, std::vector<TrackRemark>& remarks,
                                      const std::stop_token& stop) {
  LibraryOptions options = spec.library;
  options.seed = spec.rig.seed;
  std::vector<Track> tracks = LoadLibrary(options, stop, &remarks);
  std::erase_if(tracks, [&](const Track& track) {
    if (learn::TeachingSeconds(track.labels, track.window) >= kLeastTeachingS) return false;
    remarks.push_back(
        {track.id, fmt::format("it has under {} s of labelled beats to learn from", kLeastTeachingS), true});
    return true;
  });
  if (const std::vector<Track> music = WithBeats(tracks); music.size() < kFewestTracks) {
    throw InputError(fmt::format(
        "there is too little music to learn from: {} with labelled beats. Add at least {}, and about {} to expect a "
        "gain; 'harness music label' finds their beats",
        Count(music.size(), "track"), kFewestTracks - music.size(), TracksToAdd(music, 1 - kJudgedShare)));
  }
  return tracks;
}

std::vector<Track> ChooseJudged(const ExperimentSpec& spec, std::span<const Track> library,
                                std::span<const Track> captured) {
  const std::vector<Track> music = WithBeats(library);
  const auto share_of = [](double share, size_t count) {
    return static_cast<size_t>(share * static_cast<double>(count));
  };
  const size_t wanted = std::clamp(share_of(kJudgedShare, music.size()), kFewestJudged, kMostJudged);
  if (captured.empty()) return learn::HoldBack(music, wanted, spec.rig.seed);

  const std::vector<Track> heard = WithBeats(captured);
  if (heard.size() <= kFewestJudged) {
    throw InputError(fmt::format("the capture has {} with beats, too few for a room and a verdict: capture about 40",
                                 Count(heard.size(), "track")));
  }
  // Those that the library lacks cost it nothing.
  const size_t spare = std::ranges::count_if(heard, [&](const Track& track) {
    return std::ranges::none_of(music, [&](const Track& other) { return other.HasSoundOf(track); });
  });
  return learn::HoldBack(heard, std::min(wanted + spare, share_of(kJudgedShareOfCapture, heard.size())), spec.rig.seed);
}

Training PlanTraining(const ExperimentSpec& spec, const learn::Division& division) {
  constexpr std::array kKinshipNames = {"artist", "album", "track"};
  const double music_s = CountedSeconds(division.learnt);
  const double usual_steps = std::clamp(kStepsPerMusicS * music_s, kFewestUsualSteps, kMostUsualSteps);
  return {.steps = spec.steps.value_or(100 * static_cast<int>(usual_steps / 100)),
          .tracks = division.learnt.size(),
          .music_s = music_s,
          .tracks_to_add = TracksToAdd(division.learnt, 1),
          .held_back_by = kKinshipNames.at(static_cast<size_t>(division.kinship))};
}

}  // namespace tactus
