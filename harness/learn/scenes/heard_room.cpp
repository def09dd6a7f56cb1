// The response is the averaged cross-spectrum over the averaged spectrum of what was played: the H1 estimator of Bendat
// and Piersol, by Welch's method (1967).

#include "harness/learn/scenes/heard_room.h"

#include <algorithm>
#include <complex>
#include <numeric>
#include <utility>

#include "firmware/base/math.h"
#include "harness/learn/scenes/effects.h"
#include "harness/learn/scenes/fourier.h"
#include "harness/simulation/room/recordings.h"

namespace tactus::learn {
namespace {

constexpr size_t kWelchSamples = 1 << 16;
constexpr size_t kHeardResponseSamples = SamplesOf(1);
// The measured delay of the speaker may be a little too long.
constexpr size_t kEarlySamples = SamplesOf(0.03);
// Where the music has next to nothing, the response falls away rather than follow the noise.
constexpr float kHeardPowerShare = 0.02F;

std::vector<std::complex<float>> WindowedSpectrum(const Sound& sound, size_t first, float gain) {
  Fourier& fourier = Fourier::Of(kWelchSamples);
  for (size_t i = 0; i < kWelchSamples; ++i) {
    const float window = 1 - fw::CosTurns(static_cast<float>(i) / kWelchSamples);
    fourier.input()[i] = first + i < sound.size() ? gain * window * sound[first + i] : 0;
  }
  const Fourier::Bins bins = fourier.Transform();
  return {bins.begin(), bins.end()};
}

// It begins kEarlySamples before the sound is played.
Sound EarlyResponse(std::span<const HeardPlay> plays) {
  std::vector<std::complex<float>> cross(kWelchSamples);
  std::vector<float> power(kWelchSamples, 1e-12F);
  for (const HeardPlay& play : plays) {
    const float played_gain = 1 / Rms(play.played), heard_gain = 1 / Rms(play.heard);
    for (size_t first = 0; first + kWelchSamples / 2 < play.played.size(); first += kWelchSamples / 2) {
      const auto played = WindowedSpectrum(play.played, first, played_gain);
      const auto heard = WindowedSpectrum(play.heard, first, heard_gain);
      for (size_t bin = 0; bin < kWelchSamples; ++bin) {
        cross[bin] += std::conj(played[bin]) * heard[bin];
        power[bin] += std::norm(played[bin]) + kHeardPowerShare * std::norm(heard[bin]);
      }
    }
  }
  Fourier& fourier = Fourier::Of(kWelchSamples);
  for (size_t bin = 0; bin < kWelchSamples; ++bin) fourier.input()[bin] = std::conj(cross[bin]) / power[bin];
  const Fourier::Bins circular = fourier.Transform();
  Sound response(kEarlySamples + kHeardResponseSamples);
  for (size_t i = 0; i < response.size(); ++i) {
    const float fade = std::min(1.0F, 3 * (1 - static_cast<float>(i) / static_cast<float>(response.size())));
    response[i] = fade * circular[(i - kEarlySamples) % kWelchSamples].real() / kWelchSamples;
  }
  return response;
}

}  // namespace

HeardRoom EstimateRoom(std::span<const HeardPlay> plays) {
  const Sound early = EarlyResponse(plays);
  HeardRoom room = {FromDirectSound(early), {}};
  for (const HeardPlay& play : plays) {
    Sound padded = play.played;
    padded.resize(play.heard.size() + kEarlySamples);
    Sound music = Convolved(padded, early);
    music.erase(music.begin(), music.begin() + kEarlySamples);
    music = AtUnitRms(std::move(music));
    Sound other = AtUnitRms(play.heard);
    const double gain =
        std::inner_product(music.begin(), music.end(), other.begin(), 0.0) / static_cast<double>(other.size());
    MixIn(other, music, static_cast<float>(-gain));
    room.others.push_back(std::move(other));
    room.explained += gain * gain / static_cast<double>(plays.size());
  }
  return room;
}

}  // namespace tactus::learn
