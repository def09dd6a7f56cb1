#include "firmware/audio/band_flux.h"

#include <algorithm>

#include "firmware/audio/spectrum.h"
#include "firmware/base/vectorised.h"

namespace tactus::fw {
namespace {

// `bandflux_maxbin` counts in the bins of a 256-point transform.
constexpr size_t kBinsPerMaxbin = Spectrum::kSize / 256;

// The mean of growth(channel) in each band, up to `end_channel`.
template <typename Growth>
BandValues BandMeans(size_t end_channel, Growth growth) {
  Channels values;
  const size_t end_of_all = std::min(end_channel, kBandEdges.back());
  for (size_t c = kBandEdges.front(); c < end_of_all; ++c) values[c] = growth(c);
  BandValues means{};
  for (size_t band = 0; band < kBandCount && kBandEdges[band] < end_of_all; ++band) {
    const size_t count = std::min(end_of_all, kBandEdges[band + 1]) - kBandEdges[band];
    means[band] = SumOf(count, [&](size_t i) { return values[kBandEdges[band] + i]; }) / static_cast<float>(count);
  }
  return means;
}

}  // namespace

TACTUS_VECTORISED
void BandFlux::Update(const Settings& settings, const Channels& channels, float loudness) {
  Channels knees;
  knees.fill(CompressionKnee(settings, loudness));
  if (settings.IsOn("whitenenabled")) WhitenKnees(settings, channels, loudness, knees);

  const auto distance = static_cast<size_t>(settings.Whole("bandflux_diffframes"));
  Channels before;
  for (size_t c = 0; c < kChannels; ++c) before[c] = Max(Earlier(distance)[c], Earlier(distance + 1)[c]);

  flux_ = BandMeans(kChannels, [&](size_t c) { return LogGrowth(channels[c], before[c], knees[c]); });
  const size_t limit = ChannelOfBin(kBinsPerMaxbin * static_cast<size_t>(settings.Whole("bandflux_maxbin")));
  attack_ = BandMeans(limit, [&](size_t c) {
    return LogGrowth(channels[c], Max(before[c], Max(before[c - 1], before[c + 1])), knees[c]);
  });

  newest_ = (newest_ + earlier_.size() - 1) % earlier_.size();
  earlier_[newest_] = channels;
}

// Whitening divides each channel by its own recent peak, which comes to the same as scaling its knee.
void BandFlux::WhitenKnees(const Settings& settings, const Channels& channels, float loudness, Channels& knees) {
  const float decay = settings.Number("whitendecay");
  // `whitenfloor` is against full scale for music at this level, and moves with the music.
  constexpr float kNominalLoudness = 0.02F;
  const float least = settings.Number("whitenfloor") * loudness / kNominalLoudness;
  const float knee_per_peak = 2 / settings.Number("bandflux_gamma");
  for (size_t c = 0; c < kChannels; ++c) {
    peaks_[c] = Max(Max(peaks_[c] * decay, channels[c]), least);
    knees[c] = knee_per_peak * peaks_[c];
  }
}

}  // namespace tactus::fw
