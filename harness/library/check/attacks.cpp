#include "harness/library/check/attacks.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

namespace tactus {
namespace {

constexpr size_t kAttackBands = 8;
constexpr size_t kAttackBassBands = 2;
constexpr auto kAttackHopSamples = static_cast<size_t>(kAttackHopS * kAttackAnalysisRateHz);

// The power of each hop in bands nearly an octave apart, from 60 Hz up. The filters run side by side in vectors.
std::array<std::vector<float>, kAttackBands> BandPowers(const std::vector<float>& samples) {
  constexpr double kLowestHz = 60, kSpacing = 1.9, kQuality = 1.4;
  constexpr float kAgainstDenormals = 1e-12F;
  using Lanes = std::array<float, kAttackBands>;
  Lanes gain{}, feedback1{}, feedback2{}, state1{}, state2{};
  for (size_t band = 0; band < kAttackBands; ++band) {
    const double angle = 2 * std::numbers::pi * kLowestHz * std::pow(kSpacing, band) / kAttackAnalysisRateHz;
    const double width = std::sin(angle) / (2 * kQuality);
    gain[band] = static_cast<float>(width / (1 + width));
    feedback1[band] = static_cast<float>(2 * std::cos(angle) / (1 + width));
    feedback2[band] = static_cast<float>((width - 1) / (1 + width));
  }
  std::array<std::vector<float>, kAttackBands> powers;
  for (size_t first = 0; first + kAttackHopSamples <= samples.size(); first += kAttackHopSamples) {
    Lanes power{};
    for (const float sample : std::span(samples).subspan(first, kAttackHopSamples)) {
      for (size_t band = 0; band < kAttackBands; ++band) {
        const float output = gain[band] * sample + state1[band];
        state1[band] = feedback1[band] * output + state2[band];
        state2[band] = feedback2[band] * output - gain[band] * sample + kAgainstDenormals;
        power[band] += output * output;
      }
    }
    for (size_t band = 0; band < kAttackBands; ++band) powers[band].push_back(power[band] / kAttackHopSamples);
  }
  return powers;
}

double MeanOfHops(std::span<const float> values) {
  return values.empty() ? 0 : std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

// The amplitude of the next `hops` over that of the hops before, which peaks at the very start of a note.
void AddRises(std::span<const float> power, size_t hops, std::vector<float>& rises) {
  constexpr double kSilentPower = 1e-10;
  const double mean_power = MeanOfHops(power);
  if (mean_power < kSilentPower) return;
  for (size_t i = 2 * hops; i + hops <= power.size(); ++i) {
    const double after = std::sqrt(MeanOfHops(power.subspan(i, hops)));
    const double before = std::sqrt(MeanOfHops(power.subspan(i - 2 * hops, 2 * hops)));
    rises[i] += static_cast<float>(std::max(0.0, after - before) / std::sqrt(mean_power));
  }
}

}  // namespace

AttackCurve::AttackCurve(std::vector<float> rises) : rises_(std::move(rises)) {
  const auto mean = static_cast<float>(MeanOfHops(rises_));
  if (mean == 0) return;
  for (float& rise : rises_) rise /= mean;
}

double AttackCurve::MeanAt(std::span<const double> times_s, double offset_s) const {
  double sum = 0;
  for (const double time_s : times_s) {
    const long hop = std::lround((time_s + offset_s) / kAttackHopS);
    if (hop >= 0 && hop < std::ssize(rises_)) sum += rises_[hop];
  }
  return times_s.empty() ? 0 : sum / static_cast<double>(times_s.size());
}

AttackCurve::Peak AttackCurve::HighestMean(std::span<const double> times_s, double from_offset_s,
                                           double to_offset_s) const {
  Peak peak;
  for (long hop = std::lround(from_offset_s / kAttackHopS); hop <= std::lround(to_offset_s / kAttackHopS); ++hop) {
    const double offset_s = static_cast<double>(hop) * kAttackHopS;
    if (const double height = MeanAt(times_s, offset_s); height > peak.height) peak = {offset_s, height};
  }
  return peak;
}

Attacks FindAttacks(const Audio& audio) {
  // A bass note needs longer to show, since one cycle of it is several hops.
  constexpr size_t kTrebleHops = 3, kBassHops = 6;
  constexpr double kLeastBassShare = 0.02;
  const auto powers = BandPowers(audio.samples);
  const size_t hops = powers[0].size();
  std::vector<float> bass_power(hops), bass(hops), treble(hops);
  double total_power = 0;
  for (size_t band = 0; band < kAttackBands; ++band) {
    total_power += MeanOfHops(powers[band]);
    if (band < kAttackBassBands) {
      std::ranges::transform(bass_power, powers[band], bass_power.begin(), std::plus());
    } else {
      AddRises(powers[band], kTrebleHops, treble);
    }
  }
  if (MeanOfHops(bass_power) > kLeastBassShare * total_power) AddRises(bass_power, kBassHops, bass);
  return {AttackCurve(std::move(bass)), AttackCurve(std::move(treble))};
}

}  // namespace tactus
