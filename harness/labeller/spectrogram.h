#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace tactus::labeller {

inline constexpr int kRateHz = 16000;
inline constexpr int kRowsPerSecond = 100;
inline constexpr size_t kBands = 96;

// The level of each band, in steps of 0.6 dB. Row n is centred on n / kRowsPerSecond seconds.
using SpectrumRow = std::array<uint8_t, kBands>;

float MagnitudeOf(uint8_t step);
float MeanMagnitude(const SpectrumRow& row);

// Takes sound in blocks, so that a long track is never held whole. Training does the same in spectrogram.py.
class Spectrogram {
 public:
  Spectrogram();

  void Add(std::span<const float> samples);
  std::vector<SpectrumRow> Finish();

  double duration_s() const { return static_cast<double>(samples_) / kRateHz; }

 private:
  void MakeRows();

  std::vector<float> waiting_;
  std::vector<SpectrumRow> rows_;
  size_t samples_ = 0;
};

}  // namespace tactus::labeller
