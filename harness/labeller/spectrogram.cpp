#include "harness/labeller/spectrogram.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "firmware/base/fft.h"

namespace tactus::labeller {
namespace {

constexpr size_t kWindowSamples = 1024;
constexpr size_t kHopSamples = kRateHz / kRowsPerSecond;
constexpr float kStepsPerOctave = 10;
constexpr float kFullScaleStep = 240;

struct BandFilter {
  size_t first_bin = 0;
  std::vector<float> weights;
};

// Triangles, evenly spaced below the knee and by ratio above it, and never narrower than a bin.
std::array<BandFilter, kBands> MakeBandFilters() {
  constexpr double kLowestHz = 35, kHighestHz = 7600, kKneeHz = 200, kBinHz = double{kRateHz} / kWindowSamples;
  const double ratio = std::pow((kHighestHz + kKneeHz) / (kLowestHz + kKneeHz), 1.0 / (kBands - 1));
  std::array<BandFilter, kBands> filters;
  for (size_t band = 0; band < kBands; ++band) {
    const double raised_hz = (kLowestHz + kKneeHz) * std::pow(ratio, band);
    const double centre = (raised_hz - kKneeHz) / kBinHz, reach = std::max(raised_hz * (ratio - 1) / kBinHz, 1.0);
    filters[band].first_bin = static_cast<size_t>(std::ceil(centre - reach));
    for (size_t bin = filters[band].first_bin; static_cast<double>(bin) < centre + reach; ++bin)
      filters[band].weights.push_back(static_cast<float>(1 - std::abs(static_cast<double>(bin) - centre) / reach));
  }
  return filters;
}

}  // namespace

float MagnitudeOf(uint8_t step) {
  static constexpr auto kMagnitudes =
      fw::Tabulate<256>([](float i) { return fw::Exp2((i - kFullScaleStep) / kStepsPerOctave); });
  return kMagnitudes[step];
}

float MeanMagnitude(const SpectrumRow& row) {
  return std::accumulate(row.begin(), row.end(), 0.0F,
                         [](float sum, uint8_t step) { return sum + MagnitudeOf(step); }) /
         kBands;
}

Spectrogram::Spectrogram() : waiting_(kWindowSamples / 2) {}

void Spectrogram::Add(std::span<const float> samples) {
  waiting_.insert(waiting_.end(), samples.begin(), samples.end());
  samples_ += samples.size();
  MakeRows();
}

std::vector<SpectrumRow> Spectrogram::Finish() {
  waiting_.resize(waiting_.size() + kWindowSamples / 2 - 1);
  MakeRows();
  return std::move(rows_);
}

void Spectrogram::MakeRows() {
  static const std::array<BandFilter, kBands> kFilters = MakeBandFilters();
  fw::RealFft<kWindowSamples> fft;
  std::array<float, kWindowSamples / 2> magnitudes;
  std::span<const float> unread = waiting_;
  for (; unread.size() >= kWindowSamples; unread = unread.subspan(kHopSamples)) {
    fft.Load(0, unread.first<kWindowSamples>(), fw::kHannWindow<kWindowSamples>);
    fft.Transform();
    fft.Magnitudes(magnitudes);
    std::ranges::transform(kFilters, rows_.emplace_back().begin(), [&](const BandFilter& filter) {
      const float sum =
          std::inner_product(filter.weights.begin(), filter.weights.end(), &magnitudes[filter.first_bin], 0.0F);
      const float step = std::log2(sum) * kStepsPerOctave + kFullScaleStep;
      return static_cast<uint8_t>(step > 0 ? std::lround(std::min(step, 255.0F)) : 0);
    });
  }
  waiting_.erase(waiting_.begin(), waiting_.end() - std::ssize(unread));
}

}  // namespace tactus::labeller
