#include "tests/harness/experiment/real_scores.h"

#include <array>
#include <sstream>
#include <string>

#include "harness/base/random.h"
#include "tests/support/paths.h"

namespace tactus::testing {
namespace {

constexpr size_t kMeasuredValues = 4;
constexpr size_t kMeasuredDevices = 4;
constexpr size_t kCountOffset = 10;

struct RealScores {
  std::vector<std::array<std::array<double, kMeasuredDevices>, 2 * kMeasuredValues>> tracks;
  std::array<double, 2 * kMeasuredValues> means{};
};

RealScores ReadRealScores() {
  RealScores scores;
  std::istringstream file(ReadText(SourceDir() / "tests/harness/experiment/real_scores.txt"));
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with('#')) continue;
    std::istringstream numbers(line);
    for (auto& configuration : scores.tracks.emplace_back()) {
      for (double& score : configuration) numbers >> score;
    }
  }
  for (auto& track : scores.tracks) {
    for (size_t column = 0; column < track.size(); ++column) {
      for (double& score : track[column])
        scores.means[column] += (score /= 1000) / kMeasuredDevices / scores.tracks.size();
    }
  }
  return scores;
}

}  // namespace

void UseRealScores(SyntheticRig& rig, Resampling resampling, const std::vector<double>& gains) {
  static const RealScores scores = ReadRealScores();
  const uint64_t seed = rig.spec().rig.seed;
  rig.spoil = [&rig, seed, resampling, gains](Take& take) {
    const uint64_t of_track = SubSeed(seed, rig.setup.tracks[take.trial.track].audio_hash);
    const size_t value = ValueNumber(take.trial.candidate.settings);
    const size_t first = seed % 2 * kMeasuredValues;
    const bool is_centred = resampling == Resampling::kCentred;
    // A centred value beyond the measured ones would be another's twin, so it is shuffled too.
    const size_t column =
        first +
        (is_centred && value < kMeasuredValues ? (value + seed / 2) : SubSeed(of_track, value)) % kMeasuredValues;
    const size_t device = (take.trial.device_slot + take.trial.repeat) % kMeasuredDevices;
    take.scores.f1 = scores.tracks[of_track % scores.tracks.size()][column][device] + gains.at(value) -
                     (is_centred ? scores.means[column] - scores.means[first] : 0);
  };
}

std::vector<Candidate> CountedValues(size_t values) {
  std::vector<Candidate> candidates(1);
  for (size_t value = 1; value < values; ++value)
    candidates.emplace_back(Configuration{{"count", std::to_string(kCountOffset + value)}});
  return candidates;
}

size_t ValueNumber(const Configuration& configuration) {
  return configuration.contains("count") ? std::stoul(configuration.at("count")) - kCountOffset : 0;
}

}  // namespace tactus::testing
